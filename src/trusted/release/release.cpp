#include "trusted/release/release.hpp"

#include <cmath>
#include <numeric>

#include "trusted/refusal.hpp"
#include "trusted/release/calibration.hpp"
#include "trusted/release/decimal.hpp"
#include "trusted/release/estimator.hpp"

#include "trusted/release/memory.hpp"
#include "trusted/release/validation.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// A public roster gives the node count, and a secret one keeps it out.
std::optional<std::uint64_t> nodes_of_table(const Roster& roster,
                                            std::optional<std::uint64_t> given) {
  if (roster.secret) return std::nullopt;
  const std::uint64_t listed = std::reduce(roster.sizes.begin(), roster.sizes.end());
  if (given.value_or(listed) == listed) return listed;
  throw OptionError(flag("groups") + " lists " + std::to_string(listed) + " nodes, and " +
                    flag("nodes") + " says " + std::to_string(given.value_or(0)));
}

/// The node count, if it may be published.
std::optional<std::uint64_t> public_nodes(const Graph& graph, const EstimateOptions& options) {
  const NodeCount origin = graph.source().node_count;
  if (const auto& groups = added<AddedEstimateOptions>(options.reserved).groups) {
    return nodes_of_table(Roster::of(*groups),
                          origin == NodeCount::given ? std::optional(graph.nodes()) : std::nullopt);
  }
  if (origin != NodeCount::counted) return graph.nodes();
  if (options.model == Model::any) return std::nullopt;
  throw OptionError("for this " + flag("model") + " the node count must be public. Give " +
                    flag("nodes", "N") + ", or " + flag("nodes", "file") +
                    " if the set of ids in the file is public");
}

std::vector<Group> public_groups(const Roster& roster) {
  std::vector<Group> groups;
  for (std::size_t at = 0; at < roster.names.size(); ++at)
    groups.push_back(
        {roster.names[at], roster.secret ? std::nullopt : std::optional(roster.sizes[at])});
  return groups;
}

/// Fills in the count of a random-graph model and its stages. Returns the level of its check of
/// fit.
std::uint64_t draw_by_model(const Adjacency& graph, const EstimateOptions& options,
                            Searches& searches, RandomBits& random, Release& release) {
  const double epsilon = at_most_its_decimal(options.epsilon);
  const Calibration calibration(graph.nodes(), options);
  release.warnings = calibration.warnings();
  Domain domain =
      options.algorithm == Algorithm::joint ? calibration.joint() : calibration.coarse();
  double share = 1;
  if (options.algorithm == Algorithm::two_stage) {
    // The fine stage gets the coarse count and nothing else: its solver starts afresh.
    const double first = calibration.coarse_share();
    const std::uint64_t coarse_edges =
        Estimator(searches, graph, domain, {epsilon, first}, random).draw(random).count;
    share = 1 - first;
    release.stages = {coarse_edges, first * options.epsilon, share * options.epsilon};
    domain = calibration.fine(static_cast<double>(coarse_edges));
  }
  const FitCheck fit = calibration.fit_check(share);
  const bool on_gpu = added<AddedEstimateOptions>(options.reserved).certify_on == CertifyOn::gpu;
  Estimator last(searches, graph, domain, {epsilon, share - fit.share, {}, on_gpu}, random, fit);
  release.edges = last.draw(random).count;
  return last.fit_level();
}

void draw_table(const GroupedEdges& edges, const EstimateOptions& options, Searches& searches,
                const TablePlanner& planner, RandomBits& random, Release& release) {
  auto& kept = change<AddedRelease>(release.reserved);
  kept.groups = public_groups(edges.roster());
  PrivateTable queries(edges, at_most_its_decimal(options.epsilon), searches, random);
  release.edges = kept.table.emplace(planner(queries, kept.groups)).total.edges;
}

void draw_default(const std::shared_ptr<KnownGraph>& graph, std::optional<std::uint64_t> nodes,
                  const EstimateOptions& options, Searches& searches, RandomBits& random,
                  Release& release) {
  const CountPlan plan{nodes.value_or(max_nodes),
                       {at_most_its_decimal(options.epsilon)},
                       added<AddedEstimateOptions>(options.reserved).cap};
  const CountDraw drawn = draw_count(graph, plan, searches, random);
  change<AddedRelease>(release.reserved).count = drawn;
  release.edges = drawn.edges;
  release.cap = drawn.cap;
}

/// It sees only the draws and public values.
Release with_public_values(Release release, const EstimateOptions& options,
                           std::optional<std::uint64_t> nodes) {
  const auto& more = added<AddedEstimateOptions>(options.reserved);
  auto& kept = change<AddedRelease>(release.reserved);
  if (more.cap) release.cap = more.cap;
  release.nodes = nodes.value_or(0);
  const auto order = static_cast<double>(release.nodes);
  release.average_degree = nodes ? 2 * static_cast<double>(release.edges) / order : std::nan("");
  release.density = order == 1 ? 0 : release.average_degree / (order - 1);
  release.epsilon = options.epsilon;
  release.model = options.model;
  release.is_private = !options.insecure_seed;
  kept.options = {options.epsilon,    options.model,     std::nullopt,     options.spread,
                  options.corruption, options.algorithm, options.constants};
  kept.cap_is_public = more.cap.has_value();
  kept.confidence = more.confidence;
  return release;
}

}  // namespace

void validate_release(const EstimateOptions& options, std::optional<std::uint64_t> nodes) {
  validate_epsilon(options.epsilon);
  validate_model(options);
  const auto& more = added<AddedEstimateOptions>(options.reserved);
  validate_confidence(more.confidence);
  validate_cap(more.cap, options.model);
  if (more.groups && options.model != Model::any)
    throw OptionError(flag("groups") + " goes only with " + flag("model", "any"));
  if (more.certify_on == CertifyOn::gpu && options.model != Model::erdos_renyi)
    throw OptionError(flag("certify-on", "gpu") + " goes only with " +
                      flag("model", "erdos-renyi"));
  if (!nodes) return;
  validate_node_count(*nodes);
  if (options.model == Model::erdos_renyi && options.algorithm != Algorithm::coarse) {
    require_spectral_fits(*nodes, Solver::automatic, flag("model", "any"));
  }
}

Release make_release(const Graph& graph, const EstimateOptions& options, Searches& searches,
                     const TablePlanner& planner, const std::function<void()>& charge) {
  const std::optional<std::uint64_t> nodes = public_nodes(graph, options);
  if (graph.source().guessed) {
    throw InputError(
        "how to read this file was guessed from its rows, and a guess depends on the graph. Read "
        "it with the options that `inspect` prints");
  }
  validate_release(options, nodes);
  const auto& more = added<AddedEstimateOptions>(options.reserved);
  std::optional<GroupedGraph> grouped;
  if (more.groups) grouped.emplace(graph, Roster::of(*more.groups));

  charge();
  RandomBits random(options.insecure_seed);
  Release release;
  if (grouped) {
    draw_table(*grouped, options, searches, planner, random, release);
  } else if (options.model == Model::any) {
    draw_default(std::make_shared<KnownGraph>(Adjacency::of(graph)), nodes, options, searches,
                 random, release);
  } else {
    const std::uint64_t level =
        draw_by_model(Adjacency::of(graph), options, searches, random, release);
    change<AddedRelease>(release.reserved).fit_level = level;
  }
  return with_public_values(std::move(release), options, nodes);
}

Release make_release(const CoreSource& source, const EstimateOptions& options, Searches& searches,
                     const TablePlanner& planner, const std::function<void()>& charge) {
  validate_source(source, options);
  std::optional<Roster> roster;
  if (!source.groups.empty()) roster.emplace(roster_of(source));
  const std::optional<std::uint64_t> nodes =
      roster ? nodes_of_table(*roster, source.nodes) : source.nodes;
  validate_release(options, nodes);
  const auto known = std::make_shared<KnownGraph>(source, nodes.value_or(max_nodes));

  charge();
  RandomBits random(options.insecure_seed);
  Release release;
  if (roster) {
    draw_table(GroupedSource(source, *roster, known), options, searches, planner, random, release);
  } else {
    draw_default(known, nodes, options, searches, random, release);
  }
  return with_public_values(std::move(release), options, nodes);
}

}  // namespace nodeveil
