#include "nodeveil/estimate.hpp"

#include "estimate/calibration.hpp"
#include "estimate/estimator.hpp"
#include "estimate/validation.hpp"
#include "nodeveil/error.hpp"
#include "score/memory.hpp"

namespace nodeveil {
namespace {

void require_nothing_guessed(const GraphSource& source) {
  if (source.node_count == NodeCount::counted) {
    throw InputError(
        "the node count must be public, and this file declares none. Give --nodes N, or --nodes "
        "file if the set of ids in the file is public");
  }
  if (source.guessed) {
    throw InputError(
        "how to read this file was guessed from its rows, and a guess depends on the graph. Read "
        "it with its format, columns and header given");
  }
}

}  // namespace

void validate(const EstimateOptions& options, std::optional<std::uint64_t> nodes) {
  validate_epsilon(options.epsilon);
  validate_model(options);
  if (!nodes) return;
  validate_node_count(*nodes);
  if (options.model == Model::erdos_renyi && options.algorithm != Algorithm::coarse) {
    require_spectral_fits(*nodes, "--model any");
  }
}

Release estimate(const Graph& graph, const EstimateOptions& options, const Execution& execution) {
  require_nothing_guessed(graph.source());
  validate(options, graph.nodes());
  Devices devices(execution);
  RandomBits random(options.insecure_seed);
  const auto draw = [&](const Ladder& ladder, double share) {
    return Estimator(devices, Adjacency::of(graph), ladder, options.epsilon, share).draw(random);
  };

  const Calibration calibration(graph.nodes(), options);
  Release release;
  Ladder ladder =
      options.algorithm == Algorithm::joint ? calibration.joint() : calibration.coarse();
  double share = 1;
  if (options.algorithm == Algorithm::two_stage) {
    // The fine stage gets the coarse count and nothing else: its solver starts afresh.
    const double first = calibration.coarse_share();
    const std::uint64_t coarse_edges = draw(ladder, first).count;
    ladder = calibration.fine(static_cast<double>(coarse_edges));
    share = 1 - first;
    release.stages = {coarse_edges, first * options.epsilon, share * options.epsilon};
  }
  const Candidate drawn = draw(ladder, share);

  // From here on, only the draws and public values.
  const auto nodes = static_cast<double>(graph.nodes());
  release.edges = drawn.count;
  release.average_degree = 2 * static_cast<double>(drawn.count) / nodes;
  release.density = nodes > 1 ? release.average_degree / (nodes - 1) : 0;
  if (options.model == Model::any) {
    release.cap = static_cast<std::uint64_t>(ladder.parameters[drawn.rung]);
  }
  release.nodes = graph.nodes();
  release.epsilon = options.epsilon;
  release.model = options.model;
  release.warnings = calibration.warnings();
  release.is_private = !options.insecure_seed;
  return release;
}

}  // namespace nodeveil
