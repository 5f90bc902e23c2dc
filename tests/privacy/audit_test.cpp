// The audit in its quick form, and faults planted to show that it can fail.

#include <gtest/gtest.h>

#include "bench/audit/outside.hpp"
#include "bench/audit/search.hpp"
#include "search/cap/cap_lp.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

double worst_share(const audit::Mechanism& mechanism) {
  return worse(audit::worst_of_all(mechanism, 4),
               audit::climb(mechanism, audit::starting_pairs(8, any_graph_domain(8, 1)), 1))
      .share;
}

audit::ScoreTable any_graph_scores(const Graph& graph) {
  return audit::tight_scores(graph, any_graph_domain(graph.nodes(), 2.5));
}

TEST(Audit, NoModelShowsMoreThanEpsilon) {
  for (const Model model : {Model::any, Model::inhomogeneous, Model::erdos_renyi}) {
    const double share = worst_share(
        audit::mechanism_of([=](std::uint64_t nodes) { return joint_domain(nodes, model); }));
    EXPECT_FALSE(audit::is_violation(share)) << share;
    EXPECT_GT(share, 0.25);
  }
}

TEST(Audit, TheGameShowsNoMoreThanEpsilon) {
  const auto domain = [](std::uint64_t nodes) { return joint_domain(nodes, Model::erdos_renyi); };
  const double share = worst_share(audit::mechanism_of(domain, Solver::factors));
  EXPECT_FALSE(audit::is_violation(share)) << share;
  EXPECT_GT(share, 0.25);
}

TEST(Audit, CatchesTwiceTheEpsilon) {
  EXPECT_TRUE(audit::is_violation(worst_share(
      [](const Graph& graph) { return audit::exponential(any_graph_scores(graph), 2); })));
}

TEST(Audit, CatchesACapReadFromTheData) {
  EXPECT_TRUE(audit::is_violation(worst_share([](const Graph& graph) {
    // The outcomes are the same for every graph: only the scores use its largest degree.
    const Domain domain{{{0, graph.nodes() * (graph.nodes() - 1) / 2, 1}},
                        {std::max(1.0, static_cast<double>(graph.max_degree()))},
                        CapShape{}};
    audit::ScoreTable table;
    for (const auto& [outcome, scored] : audit::tight_scores(graph, domain))
      table[{0, outcome.second}] = scored;
    return audit::exponential(table);
  })));
}

TEST(Audit, CatchesAWeightThatUnderflows) {
  EXPECT_TRUE(audit::is_violation(worst_share([](const Graph& graph) {
    audit::Distributions all = audit::exponential(any_graph_scores(graph));
    // Weights in 16-bit fixed point, which small graphs can exhaust.
    for (auto& entry : all.back())
      entry.second = entry.second < -16 * std::log(2) ? -HUGE_VAL : entry.second;
    return all;
  })));
}

TEST(Audit, CatchesAnUncertifiedObjectiveAsTheScore) {
  EXPECT_TRUE(audit::is_violation(worst_share([](const Graph& graph) {
    const DegreeRanking ranking(Adjacency::of(graph));
    const WorkingSet everyone(ranking, ranking.nodes());
    Devices devices = cpu(1);
    audit::ScoreTable table = any_graph_scores(graph);
    for (auto& [outcome, scored] : table) {
      if (everyone.size == 0) break;
      const CapLp lp(everyone, {outcome.first, 0, static_cast<double>(outcome.second)});
      AdmmSolver solver(devices, lp.problem(lp.matrix()), lp.iterate_from({}), 10);
      solver.advance();
      scored.score = lp.point_of(solver).budget;
    }
    return audit::exponential(table);
  })));
}

/// From seeded releases at epsilon 1, on a star and on the same nodes with one leaf cut off.
double epsilon_from_outside(const std::function<Graph(const std::vector<Edge>&)>& build) {
  std::array<std::vector<audit::Observation>, 2> runs;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    std::vector<Edge> edges{{0, 1}, {0, 2}, {0, 3}};
    edges.resize(3 - seed % 2);
    const Release release = estimate(build(edges), {1, Model::any, seed});
    runs.at(seed % 2).push_back({{"edges", release.edges},
                                 {"density", release.density},
                                 {"nodes", release.nodes},
                                 {"cap", release.cap.value_or(0)}});
  }
  return audit::bound_epsilon({runs[0], runs[1]}, 1e-3).epsilon;
}

TEST(Audit, FromOutsideCatchesNodesCountedFromTheIds) {
  EXPECT_LE(epsilon_from_outside([](const auto& edges) { return Graph::from_edges(4, edges); }), 1);
  EXPECT_GT(epsilon_from_outside(
                [](const auto& edges) { return Graph::from_edges(edges.size() + 1, edges); }),
            1);
}

}  // namespace
}  // namespace nodeveil::test
