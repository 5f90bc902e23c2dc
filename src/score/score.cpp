#include "nodeveil/score.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "nodeveil/error.hpp"
#include "score/batch_runner.hpp"
#include "score/cap_program.hpp"
#include "score/memory.hpp"
#include "score/spectral_program.hpp"

namespace nodeveil {
namespace {

void require(bool holds, const std::string& rule) {
  if (!holds) throw InputError(rule);
}

void validate_common(const std::vector<double>& values, const std::string& option, double gap) {
  require(!values.empty(), option + " needs at least one value");
  for (const double value : values) {
    require(value >= 0 && value <= 1e19, option + " takes finite numbers that are not negative");
  }
  require(gap >= 1e-4 && gap <= 1e19, "--gap must be a finite number of at least 0.0001");
}

/// Goes through the counts in rising order, so that each batch starts warm from the one before.
std::vector<Bracket> bracket_all(Devices& devices, Program& program, double parameter,
                                 const std::vector<double>& counts, double gap) {
  BatchRunner runner(devices, program);
  std::vector<std::size_t> order(counts.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return counts[a] < counts[b]; });
  std::vector<Bracket> brackets(counts.size());
  for (std::size_t first = 0, batch_size = 0; first < order.size(); first += batch_size) {
    batch_size = program.batch_size();
    std::vector<Query> batch;
    for (std::size_t at = first; at < std::min(first + batch_size, order.size()); ++at) {
      batch.push_back({parameter, counts[order[at]]});
    }
    runner.open(batch);
    runner.narrow_while([&](Bracket bracket) { return bracket.upper - bracket.lower > gap; });
    for (std::size_t at = 0; at < batch.size(); ++at)
      brackets[order[first + at]] = runner.bracket(at);
    runner.close();
  }
  return brackets;
}

}  // namespace

void validate(const CapScoreOptions& options) {
  require(options.cap >= 1e-3 && options.cap <= 1e12, "--cap must be from 0.001 to 1e12");
  require(options.discount >= 0 && options.discount < 1,
          "--discount must be at least 0 and below 1");
  validate_common(options.edges, "--edges", options.gap);
  // The score is near edges / cap, and rounding must leave room for the gap.
  const double largest = *std::max_element(options.edges.begin(), options.edges.end());
  require(largest / options.cap <= 1e12 * options.gap,
          "--edges is too large for double precision to reach this --gap");
}

void validate(const SpectralScoreOptions& options) {
  require(options.tolerance >= 1e-3 && options.tolerance <= 1e12,
          "--tolerance must be from 0.001 to 1e12");
  validate_common(options.degrees, "--degree", options.gap);
}

std::vector<Bracket> score(const Graph& graph, const CapScoreOptions& options,
                           const Execution& execution) {
  validate(options);
  Devices devices(execution);
  const auto program = make_cap_program(devices, Adjacency::of(graph), options.discount);
  return bracket_all(devices, *program, options.cap, options.edges, options.gap);
}

std::vector<Bracket> score(const Graph& graph, const SpectralScoreOptions& options,
                           const Execution& execution) {
  validate(options);
  require_spectral_fits(graph.nodes(), "--cap");
  const auto nodes = static_cast<double>(graph.nodes());
  std::vector<double> counts;
  for (const double degree : options.degrees) {
    require(degree <= nodes, "--degree cannot exceed the node count");
    counts.push_back(degree * nodes / 2);
  }
  Devices devices(execution);
  const auto program = make_spectral_program(devices, Adjacency::of(graph));
  return bracket_all(devices, *program, options.tolerance, counts, options.gap);
}

}  // namespace nodeveil
