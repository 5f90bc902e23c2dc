// The audit in its quick form, and faults planted to show that it can fail.

#include <gtest/gtest.h>

#include "bench/audit/outside.hpp"
#include "bench/audit/search.hpp"
#include "search/cap/cap_lp.hpp"
#include "search/cap/cap_strategies.hpp"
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

/// The spectral score at a tolerance so low that every score is several nodes.
audit::ScoreTable large_scores(const Graph& graph) {
  return audit::tight_scores(
      graph, {{{0, graph.nodes() * (graph.nodes() - 1) / 2, 1}}, {0.7}, std::nullopt});
}

TEST(Audit, TheRelativeSlackShowsNoMoreThanEpsilon) {
  const auto with_first_node = [](bool joined) {
    return large_scores(
        graph_where(10, [=](Node from, Node to) { return from == 0 ? joined : to < 6; }));
  };
  std::array tables{with_first_node(false), with_first_node(true)};
  const auto share = [&] {
    return audit::share_of_epsilon(audit::exponential(tables[0]), audit::exponential(tables[1]));
  };
  EXPECT_FALSE(audit::is_violation(share()));
  EXPECT_GT(share(), 0.25);
  // The worst that any score of sensitivity 1 could do: one rare candidate falls as all others
  // rise.
  for (const double score : {5.0, 500.0}) {
    tables = {audit::ScoreTable{{{1, 0}, {1e-30, score + 1, {}}}, {{1, 1}, {1, score, {}}}},
              audit::ScoreTable{{{1, 0}, {1e-30, score, {}}}, {{1, 1}, {1, score + 1, {}}}}};
    EXPECT_NEAR(share(), 1, 1e-9);
  }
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
      if (entry.second.lower < -16 * std::log(2)) entry.second = {-HUGE_VAL, -HUGE_VAL};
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

TEST(Audit, CoresShowNoMoreThanEpsilon) {
  const double share = worst_share([](const Graph& graph) {
    return audit::exponential(
        audit::tight_scores(graph, any_graph_domain(graph.nodes(), 2.5), Solver::automatic, true));
  });
  EXPECT_FALSE(audit::is_violation(share)) << share;
  EXPECT_GT(share, 0.25);
}

TEST(Audit, CatchesABoundThatIgnoresTheNodesOutsideACore) {
  const auto share_with = [](double CapUpperBound::*bound) {
    return worst_share([bound](const Graph& graph) {
      const CoreSource source = audit::source_of(graph, 1);
      const KnownGraph known(source, graph.nodes());
      const WorkingSet core(known.ranking(), known.ranking().nodes());
      audit::ScoreTable table = any_graph_scores(graph);
      for (auto& [outcome, scored] : table) {
        const CapQuery query{outcome.first, 0, static_cast<double>(outcome.second)};
        scored.score =
            std::min(scored.score, certify_upper(core, query, simple_primal(core, query)).*bound);
      }
      return audit::exponential(table);
    });
  };
  EXPECT_FALSE(audit::is_violation(share_with(&CapUpperBound::value)));
  EXPECT_TRUE(audit::is_violation(share_with(&CapUpperBound::within_set)));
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
