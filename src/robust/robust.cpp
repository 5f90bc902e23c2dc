#include "nodeveil/robust.hpp"

#include <algorithm>
#include <numeric>

#include "search/solvers.hpp"
#include "trusted/read/id_table.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/calibration.hpp"
#include "trusted/release/estimator.hpp"
#include "trusted/release/memory.hpp"

namespace nodeveil {
namespace {

EstimateOptions as_estimate(const RobustOptions& options) {
  return {.epsilon = 1,
          .model = options.model,
          .spread = options.spread,
          .corruption = options.corruption,
          .algorithm = options.coarse ? Algorithm::coarse : Algorithm::two_stage};
}

/// x by node, in the best solution found at the candidate just drawn. A batch can hold it twice.
std::vector<double> removed_at(const Estimator& estimator, Candidate drawn) {
  const BatchRunner& runner = dynamic_cast<const ProgramSearch&>(estimator.search()).runner();
  std::optional<std::size_t> best;
  for (std::size_t index = 0; index < runner.size(); ++index) {
    const Candidate candidate = estimator.batch()[index];
    if (candidate.stratum != drawn.stratum || candidate.count != drawn.count) continue;
    if (!best || runner.bracket(index).upper < runner.bracket(*best).upper) best = index;
  }
  return best ? runner.removed(*best) : std::vector<double>();
}

bool is_suspect(const std::vector<double>& removed, Node node) {
  return node < removed.size() && removed[node] >= 0.5;
}

std::vector<Node> suspects_of(const std::vector<double>& removed) {
  std::vector<Node> suspects;
  for (Node node = 0; node < removed.size(); ++node) {
    if (is_suspect(removed, node)) suspects.push_back(node);
  }
  return suspects;
}

/// The density among the nodes that are not suspects.
double kept_density(const Adjacency& graph, const std::vector<double>& removed) {
  std::uint64_t edges = graph.edges();
  const std::vector<Node> suspects = suspects_of(removed);
  for (const Node node : suspects) {
    if (node >= graph.stored()) break;
    for (const Node other : graph.neighbours(node)) {
      if (other > node || !is_suspect(removed, other)) --edges;
    }
  }
  const auto kept = static_cast<double>(graph.nodes() - suspects.size());
  return edges > 0 ? 2 * static_cast<double>(edges) / (kept * (kept - 1)) : 0;
}

}  // namespace

void validate(const RobustOptions& options, std::optional<std::uint64_t> nodes) {
  if (options.model == Model::any) {
    throw OptionError("robust needs " + flag("model", "inhomogeneous") + " or erdos-renyi");
  }
  validate(as_estimate(options));
  if (!nodes) return;
  validate_node_count(*nodes);
  if (options.model == Model::erdos_renyi && !options.coarse) {
    require_spectral_fits(*nodes, Solver::automatic,
                          flag("model", "inhomogeneous") + " " + flag("spread", "1"));
  }
}

RobustEstimate robust(const Graph& graph, const RobustOptions& options,
                      const Execution& execution) {
  validate(options, graph.nodes());
  Devices devices(execution);
  Solvers solvers(devices);
  const Adjacency& adjacency = Adjacency::of(graph);

  const auto nodes = static_cast<double>(graph.nodes());
  // Its suspects should be forged, so about as few honest nodes may be dropped by a tester.
  const double multiple =
      std::max(3.0, 2 * std::sqrt(-2 * std::log(std::max(options.corruption, 1 / nodes))));
  const Calibration calibration(graph.nodes(), as_estimate(options), multiple);
  const double pairs = nodes * (nodes - 1) / 2;

  // With a large epsilon and a fixed seed, the sampler is a minimiser: it lands within about
  // 2 / epsilon of the least score. That is a hundredth of the forged nodes, or a quarter of one.
  const double miss = std::max(0.25, options.corruption * nodes / 100);
  const SamplerSettings for_caps{.epsilon = 2 / miss};
  // Beside its minimum, the spectral program restores the balance by removing honest nodes, which
  // costs it little. So it aims much closer, wherever its brackets come that narrow by themselves.
  const SamplerSettings for_spectra{.epsilon = 100 / miss, .tight = {miss}};
  const auto least_removal = [&](const Domain& domain) {
    RandomBits random(0);
    Estimator estimator(solvers, adjacency, domain, domain.shape ? for_caps : for_spectra, random);
    return removed_at(estimator, estimator.draw(random));
  };

  // The coarse cap is a multiple of the kept nodes' degree. Coming down from the plain average
  // finds the largest cap that agrees with itself, which removes least.
  Domain stratum = calibration.coarse_stratum(static_cast<double>(graph.edges()));
  std::vector<double> removed;
  for (double cap = nodes + 1; stratum.parameters.front() < cap;) {
    cap = stratum.parameters.front();
    removed = least_removal(stratum);
    stratum = calibration.coarse_stratum(kept_density(adjacency, removed) * pairs);
  }
  if (!options.coarse) {
    removed = least_removal(calibration.fine(kept_density(adjacency, removed) * pairs));
  }

  RobustEstimate result;
  result.density = kept_density(adjacency, removed);
  result.average_degree = result.density * (nodes - 1);
  result.edges = result.density * pairs;
  result.removed_share = std::accumulate(removed.begin(), removed.end(), 0.0) / nodes;
  result.exceeds_corruption = result.removed_share > 2 * options.corruption;
  const std::vector<Node> suspects = suspects_of(removed);
  const std::vector<std::string> names = IdTable::names(graph, suspects);
  for (std::size_t index = 0; index < suspects.size(); ++index) {
    result.suspects.push_back({names[index], removed[suspects[index]]});
  }
  std::stable_sort(result.suspects.begin(), result.suspects.end(),
                   [](const Suspect& a, const Suspect& b) { return a.weight > b.weight; });
  return result;
}

}  // namespace nodeveil
