#include "nodeveil/estimate.hpp"

#include <cmath>

#include "estimate/estimator.hpp"
#include "nodeveil/error.hpp"
#include "score/spectral_memory.hpp"
#include "solver/devices.hpp"

namespace nodeveil {
namespace {

void require_nothing_guessed(const GraphSource& source) {
  if (source.node_count == NodeCount::counted) {
    throw InputError(
        "the node count must be public, and this file declares none. Give --nodes N, or --nodes "
        "file if the set of ids in the file is public");
  }
  if (source.header_guessed) {
    throw InputError(
        "the first row may be a header or an edge, and a guess would depend on the graph. Give "
        "--header yes or --header no");
  }
}

}  // namespace

void validate(const EstimateOptions& options, std::optional<std::uint64_t> nodes) {
  if (!(std::isfinite(options.epsilon) && options.epsilon > 0)) {
    throw InputError("--epsilon must be a finite number above 0");
  }
  if (!nodes) return;
  validate_node_count(*nodes);
  if (options.model == Model::erdos_renyi) require_spectral_fits(*nodes, "--model any");
}

Release estimate(const Graph& graph, const EstimateOptions& options, const Execution& execution) {
  require_nothing_guessed(graph.source());
  validate(options, graph.nodes());
  const auto backend = make_backend(execution);
  Estimator estimator(*backend, Adjacency::of(graph), options.model, options.epsilon, execution);
  RandomBits random(options.insecure_seed);
  const Candidate drawn = estimator.draw(random);

  // From here on, only the draw and public values.
  const auto nodes = static_cast<double>(graph.nodes());
  Release release;
  release.edges = drawn.count;
  release.average_degree = 2 * static_cast<double>(drawn.count) / nodes;
  release.density = nodes > 1 ? release.average_degree / (nodes - 1) : 0;
  if (options.model == Model::any) {
    release.cap = static_cast<std::uint64_t>(estimator.ladder().parameters[drawn.rung]);
  }
  release.nodes = graph.nodes();
  release.epsilon = options.epsilon;
  release.model = options.model;
  release.is_private = !options.insecure_seed;
  return release;
}

}  // namespace nodeveil
