#include "nodeveil/score.hpp"

#include <algorithm>
#include <string>

#include "search/grid.hpp"
#include "search/solvers.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/memory.hpp"

namespace nodeveil {
namespace {

void require(bool holds, const Message& rule) {
  if (!holds) throw OptionError(rule);
}

void validate_common(const std::vector<double>& values, const Message& option, double gap) {
  require(!values.empty(), option + " needs at least one value");
  for (const double value : values) {
    require(value >= 0 && value <= 1e19, option + " takes finite numbers that are not negative");
  }
  require(gap >= 1e-4 && gap <= 1e19, flag("gap") + " must be a finite number of at least 0.0001");
}

}  // namespace

void validate(const CapScoreOptions& options) {
  require(options.cap >= 1e-3 && options.cap <= 1e12, flag("cap") + " must be from 0.001 to 1e12");
  require(options.discount >= 0 && options.discount < 1,
          flag("discount") + " must be at least 0 and below 1");
  validate_common(options.edges, flag("edges"), options.gap);
  // The score is near edges / cap, and rounding must leave room for the gap.
  const double largest = *std::max_element(options.edges.begin(), options.edges.end());
  require(largest / options.cap <= 1e12 * options.gap,
          flag("edges") + " is too large for double precision to reach this " + flag("gap"));
}

void validate(const SpectralScoreOptions& options) {
  require(options.tolerance >= 1e-3 && options.tolerance <= 1e12,
          flag("tolerance") + " must be from 0.001 to 1e12");
  validate_common(options.degrees, flag("degree"), options.gap);
}

std::vector<Bracket> score(const Graph& graph, const CapScoreOptions& options,
                           const Execution& execution) {
  validate(options);
  Devices devices(execution);
  const Scoring scoring(devices, Adjacency::of(graph), CapShape{options.discount});
  return score_grid(devices, scoring.program(), 0, options.cap, options.edges, options.gap);
}

std::vector<Bracket> score(const Graph& graph, const SpectralScoreOptions& options,
                           const Execution& execution) {
  validate(options);
  require_spectral_fits(graph.nodes(), execution.solver(), flag("cap"));
  const auto nodes = static_cast<double>(graph.nodes());
  std::vector<double> counts;
  for (const double degree : options.degrees) {
    require(degree <= nodes, flag("degree") + " cannot exceed the node count");
    counts.push_back(degree * nodes / 2);
  }
  Devices devices(execution);
  const Scoring scoring(devices, Adjacency::of(graph), std::nullopt);
  return score_grid(devices, scoring.program(), spectral_bend(graph.nodes(), options.tolerance),
                    options.tolerance, counts, options.gap);
}

}  // namespace nodeveil
