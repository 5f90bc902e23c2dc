#pragma once

#include <cmath>
#include <map>

#include "cores.hpp"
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
  Domain kind = {{}, {}, CapShape()};  ///< With no strata. It gives the tightness.
};
using ScoreTable = std::map<Outcome, Scored>;
/// The least and the most that each can be.
using LogChances = std::map<Outcome, Bracket>;
/// One for each of the epsilons.
using Distributions = std::array<LogChances, epsilons.size()>;
using Mechanism = std::function<Distributions(const Graph&)>;

/// With `from_cores`, each stratum starts from a core of one node.
inline ScoreTable tight_scores(const Graph& graph, const Domain& domain,
                               Solver solver = Solver::automatic, bool from_cores = false) {
  const CoreSource source = source_of(graph, 1);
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
    const Scoring scoring =
        from_cores
            ? Scoring(devices, std::make_shared<KnownGraph>(source, graph.nodes()), CapShape())
            : Scoring(devices, Adjacency::of(graph), domain.shape);
    const auto brackets =
        score_grid(devices, scoring.program(), bend, domain.parameters[index], counts, gap);
    for (std::size_t at = 0; at < counts.size(); ++at) {
      table[{domain.parameters[index], stratum.first + at}] = {
          stratum.prior,
          (brackets[at].lower + brackets[at].upper) / 2,
          {{}, {}, domain.shape, domain.most_relative_slack}};
    }
  }
  return table;
}

inline double log_total(const std::map<Outcome, double>& logs) {
  double top = -HUGE_VAL;
  for (const auto& entry : logs) top = std::max(top, entry.second);
  double total = 0;
  for (const auto& entry : logs) total += std::exp(entry.second - top);
  return top + std::log(total);
}

/// The exponential mechanism at the sampler's own weights, when it spends `share` of each epsilon.
/// Whatever the search does, a chance lies between its must-weight over the sum of the may-weights,
/// and its may-weight over the sum of the must-weights.
inline Distributions exponential(const ScoreTable& table, double share = 1) {
  Distributions all;
  for (std::size_t at = 0; at < epsilons.size(); ++at) {
    const double epsilon = share * epsilons.at(at);
    std::array<std::map<Outcome, double>, 2> logs;  // Must, and may.
    for (const auto& [outcome, scored] : table) {
      const Tightness tight = scored.kind.tightness(epsilon);
      const double least = std::max(tight.least_lower(scored.score), 0.0);
      logs[0][outcome] = std::log(scored.prior) - epsilon / 2 * tight.rough_level(scored.score);
      logs[1][outcome] = std::log(scored.prior) - epsilon / 2 * tight.rough_level(least);
    }
    const std::array totals{log_total(logs[0]), log_total(logs[1])};
    for (const auto& [outcome, must] : logs[0])
      all.at(at)[outcome] = {must - totals[1], logs[1][outcome] - totals[0]};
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
      for (const double ratio :
           {log_chance.upper - other->second.lower, other->second.upper - log_chance.lower}) {
        if (!std::isnan(ratio)) worst = std::max(worst, ratio / epsilons.at(at));
      }
      ++other;
    }
  }
  return worst;
}

inline bool is_violation(double share) { return share > 1 + gap; }

}  // namespace nodeveil::audit
