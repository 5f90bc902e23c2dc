#pragma once

#include <cmath>
#include <map>

#include "search/grid.hpp"
#include "search/solvers.hpp"

// Whole output distributions, from brackets far tighter than a release needs.
namespace nodeveil::audit {

inline constexpr std::array epsilons{0.5, 2.0, 8.0};
inline constexpr double gap = 0.004;

/// A cap or a tolerance, and a count.
using Outcome = std::pair<double, std::uint64_t>;
struct Scored {
  double prior = 0;
  double score = 0;
};
using ScoreTable = std::map<Outcome, Scored>;
using LogChances = std::map<Outcome, double>;
/// One for each of the epsilons.
using Distributions = std::array<LogChances, epsilons.size()>;
using Mechanism = std::function<Distributions(const Graph&)>;

inline ScoreTable tight_scores(const Graph& graph, const Domain& domain,
                               Solver solver = Solver::automatic) {
  Devices devices(Execution{.threads = 1, .device = Device::cpu}.set_solver(solver));
  ScoreTable table;
  for (std::size_t index = 0; index < domain.strata.size(); ++index) {
    const Stratum stratum = domain.strata[index];
    std::vector<double> counts;
    for (std::uint64_t count = stratum.first; count <= stratum.last; ++count)
      counts.push_back(static_cast<double>(count));
    // The imputing score has no proved bend, so each of its counts is solved.
    const double bend = !domain.shape ? spectral_bend(graph.nodes(), domain.parameters[index])
                                      : (domain.shape->imputes ? HUGE_VAL : 0);
    const auto brackets =
        score_grid(devices, Scoring(devices, Adjacency::of(graph), domain.shape).program(), bend,
                   domain.parameters[index], counts, gap);
    for (std::size_t at = 0; at < counts.size(); ++at) {
      table[{domain.parameters[index], stratum.first + at}] = {
          stratum.prior, (brackets[at].lower + brackets[at].upper) / 2};
    }
  }
  return table;
}

/// The exponential mechanism at the sampler's own rate, when it spends `share` of each epsilon.
inline Distributions exponential(const ScoreTable& table, double share = 1) {
  Distributions all;
  for (std::size_t at = 0; at < epsilons.size(); ++at) {
    const double rate = SamplerSettings{epsilons.at(at), share}.rate().get_d();
    LogChances& logs = all.at(at);
    double top = -HUGE_VAL;
    for (const auto& [outcome, scored] : table)
      top = std::max(top, logs[outcome] = std::log(scored.prior) - rate * scored.score);
    double total = 0;
    for (const auto& entry : logs) total += std::exp(entry.second - top);
    for (auto& entry : logs) entry.second -= top + std::log(total);
  }
  return all;
}

inline Mechanism mechanism_of(const std::function<Domain(std::uint64_t nodes)>& domain,
                              Solver solver = Solver::automatic) {
  return [domain, solver](const Graph& graph) {
    return exponential(tight_scores(graph, domain(graph.nodes()), solver));
  };
}

/// The largest log-ratio as a share of epsilon, at the worst of the epsilons. It includes the most
/// that the sampler's slack can add, and is right to within `gap`.
inline double share_of_epsilon(const Distributions& first, const Distributions& second) {
  double worst = 0;
  for (std::size_t at = 0; at < epsilons.size(); ++at) {
    if (first.at(at).size() != second.at(at).size()) return HUGE_VAL;
    auto other = second.at(at).begin();
    for (const auto& [outcome, log_chance] : first.at(at)) {
      if (outcome != other->first) return HUGE_VAL;
      if (log_chance != other->second)
        worst = std::max(worst, std::abs(log_chance - other->second) / epsilons.at(at));
      ++other;
    }
  }
  const double slack = SamplerSettings{}.slack;
  return worst + slack / (1 + slack);
}

inline bool is_violation(double share) { return share > 1 + gap; }

}  // namespace nodeveil::audit
