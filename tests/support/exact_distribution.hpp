#pragma once

#include <functional>

#include "support/frequencies.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {

using Draw = std::function<Candidate(const Adjacency&, const Domain&, double epsilon)>;

/// Compares draws on a small graph with the exponential mechanism on the CPU's tight scores.
inline bool draws_match_exact_distribution(Model model, int draws, const Draw& draw) {
  constexpr double epsilon = 3;
  constexpr double slack = 0.01;

  constexpr double gap = 1e-3;
  const Graph graph =
      graph_where(6, [](Node from, Node to) { return from == 0 || to == from + 1; });
  const Domain domain = joint_domain(6, model);
  const double gamma = domain.tightness(epsilon).relative_slack;
  const auto log_weight = [&](double score) {
    const double steps = score / (1 + slack);
    return -epsilon / 2 * (gamma > 0 ? std::log1p(gamma * steps) / std::log1p(gamma) : steps);
  };
  double log_slack = 0;
  std::vector<double> weights;
  std::vector<std::size_t> first_bins;
  for (std::size_t index = 0; index < domain.strata.size(); ++index) {
    const Stratum stratum = domain.strata[index];
    first_bins.push_back(weights.size());
    for (std::uint64_t count = stratum.first; count <= stratum.last; ++count) {
      const auto edges = static_cast<double>(count);
      const Bracket exact =
          domain.shape ? cap_score(graph, *domain.shape, domain.parameters[index], edges, gap)
                       : spectral_score(graph, domain.parameters[index], edges, gap);
      weights.push_back(stratum.prior * std::exp(log_weight(exact.lower)));
      log_slack = std::max(log_slack, log_weight((exact.lower - slack) / (1 + gamma)) -
                                          log_weight(exact.lower + gap));
    }
  }
  std::vector<double> counts(weights.size());
  while (draws-- > 0) {
    const Candidate drawn = draw(Adjacency::of(graph), domain, epsilon);
    ++counts.at(first_bins[drawn.stratum] + drawn.count - domain.strata[drawn.stratum].first);
  }
  return frequencies_match(counts, weights, log_slack);
}

}  // namespace nodeveil::test
