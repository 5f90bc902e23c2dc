#include "trusted/release/release.hpp"

#include "nodeveil/error.hpp"
#include "trusted/read/form/form.hpp"
#include "trusted/release/calibration.hpp"
#include "trusted/release/estimator.hpp"
#include "trusted/release/memory.hpp"
#include "trusted/release/validation.hpp"
#include "trusted/reserved.hpp"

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
        "it with the options that `inspect` prints");
  }
}

}  // namespace

void validate(const EstimateOptions& options, std::optional<std::uint64_t> nodes) {
  validate_epsilon(options.epsilon);
  validate_model(options);
  if (!nodes) return;
  validate_node_count(*nodes);
  if (options.model == Model::erdos_renyi && options.algorithm != Algorithm::coarse) {
    require_spectral_fits(*nodes, Solver::automatic, "--model any");
  }
}

Release make_release(const Graph& graph, const EstimateOptions& options, Searches& searches) {
  require_nothing_guessed(graph.source());
  validate(options, graph.nodes());
  RandomBits random(options.insecure_seed);
  const auto draw = [&](const Domain& domain, double share) {
    return Estimator(searches, Adjacency::of(graph), domain, {options.epsilon, share}, random)
        .draw(random);
  };

  const Calibration calibration(graph.nodes(), options);
  Release release;
  Domain domain =
      options.algorithm == Algorithm::joint ? calibration.joint() : calibration.coarse();
  double share = 1;
  if (options.algorithm == Algorithm::two_stage) {
    // The fine stage gets the coarse count and nothing else: its solver starts afresh.
    const double first = calibration.coarse_share();
    const std::uint64_t coarse_edges = draw(domain, first).count;
    domain = calibration.fine(static_cast<double>(coarse_edges));
    share = 1 - first;
    release.stages = {coarse_edges, first * options.epsilon, share * options.epsilon};
  }
  const Candidate drawn = draw(domain, share);

  // From here on, only the draws and public values.
  const auto nodes = static_cast<double>(graph.nodes());
  release.edges = drawn.count;
  release.average_degree = 2 * static_cast<double>(drawn.count) / nodes;
  release.density = nodes > 1 ? release.average_degree / (nodes - 1) : 0;
  if (options.model == Model::any) {
    release.cap = static_cast<std::uint64_t>(domain.parameters[drawn.stratum]);
  }
  release.nodes = graph.nodes();
  release.epsilon = options.epsilon;
  release.model = options.model;
  release.warnings = calibration.warnings();
  if (added<AddedSource>(graph.source().reserved).may_guess) {
    release.warnings.emplace_back(
        "the graph was read with `guess`, which refuses a release if its rows settled how to read "
        "it. That refusal is outside the privacy guarantee: read it without `guess`");
  }
  release.is_private = !options.insecure_seed;
  return release;
}

}  // namespace nodeveil
