#include "search/spectral/spectral_game.hpp"

#include <gtest/gtest.h>

#include "search/spectral/game_rounds.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/property.hpp"
#include "trusted/release/domains.hpp"

namespace nodeveil::test {
namespace {

Bracket certified(const Adjacency& graph, SpectralQuery query, const SpectralPoint& point) {
  SpectralCertifier certifier(graph);
  SpectralCertificate certificate(certifier, {query.tolerance, query.edges});
  return certify_densely(Threads(1), certificate, point);
}

SpectralPoint played(const Adjacency& graph, SpectralQuery query, std::uint64_t sweeps) {
  SpectralGame game(graph, query);
  game.play(sweeps, 0);
  return game.point();
}

Graph attacked(std::uint64_t nodes, Attack attack) {
  return generate({.nodes = nodes,
                   .degree = static_cast<double>(nodes) / 5,
                   .seed = 1,
                   .attack = attack,
                   .corruption = attack == Attack::none ? 0 : 0.1});
}

SpectralQuery honest_query(std::uint64_t nodes) {
  const double edges = static_cast<double>(nodes * nodes) / 10;
  return {spectral_tolerance(nodes, edges), edges};
}

TEST(FactorSweep, GivesEachFieldWithTheEarlierChangesInIt) {
  // The last nodes have no neighbour list.
  const Graph graph =
      graph_where(23, [](Node from, Node to) { return to < 20 && from * to % 3 == 1; });
  const auto joined = [](Node i, Node j) { return std::max(i, j) < 20 && i * j % 3 == 1; };
  std::mt19937 random(1);
  const auto any_row = [&] {
    FactorRow row;
    for (std::size_t axis = 0; axis < FactorRow::rank; ++axis) {
      row.add_at(axis, std::uniform_real_distribution<float>(-1, 1)(random));
    }
    return row;
  };
  std::vector<FactorRows<2>> fixed(23);
  std::vector<FactorRows<2>> moving(23);
  for (auto* factor : {&fixed, &moving}) {
    for (FactorRows<2>& rows : *factor) rows = {any_row(), any_row()};
  }

  Node visited = 0;
  const auto check = [&](Node node, const FactorRows<2>& field) {
    EXPECT_EQ(node, visited++);
    for (std::size_t entry = 0; entry < 2 * FactorRow::rank; ++entry) {
      double expected = 0;
      for (Node other = 0; other < 23; ++other) {
        double moment = 0;
        for (std::size_t axis = 0; axis < FactorRow::rank && other != node; ++axis) {
          moment += 0.5 * fixed[node][0][axis] * fixed[other][0][axis] -
                    2.0 * fixed[node][1][axis] * fixed[other][1][axis];
        }
        expected +=
            (joined(node, other) ? 0.75 : -0.25) * moment * moving[other][entry % 2][entry / 2];
      }
      EXPECT_NEAR(field[entry % 2][entry / 2], expected, 1e-4);
    }
    moving[node] = {any_row(), any_row()};
  };
  sweep_factors<2, 2>(Adjacency::of(graph), 0.25F, fixed, {0.5F, -2}, moving, check);
  EXPECT_EQ(visited, 23U);
}

TEST(SpectralGame, ReachesTheReferenceTableAlone) {
  for (const auto& row : table_rows(TEST_DATA_DIR "/spectral.tsv")) {
    SCOPED_TRACE(testing::PrintToString(row));
    const Graph graph = reference_graph(row[0]);
    const Adjacency& adjacency = Adjacency::of(graph);
    const SpectralQuery query{std::stod(row[1]),
                              std::stod(row[2]) * static_cast<double>(graph.nodes()) / 2};
    const Bracket bracket = certified(adjacency, query, played(adjacency, query, 300));
    EXPECT_LE(bracket.lower, std::stod(row[3]) + 1e-5);
    EXPECT_GE(bracket.upper, std::stod(row[3]) - 1e-5);
    EXPECT_LE(bracket.upper - bracket.lower, 0.05);
  }
}

TEST(SpectralGame, SettlesEveryAttackAndGoesOnWarm) {
  for (const Attack attack : {Attack::none, Attack::hubs, Attack::cut_off, Attack::clique}) {
    const Graph graph = attacked(200, attack);
    const Adjacency& adjacency = Adjacency::of(graph);
    SpectralQuery query = honest_query(200);
    SpectralGame game(adjacency, query);
    for (const std::uint64_t sweeps : {150, 50, 50}) {
      game.play(sweeps, 0);
      const Bracket bracket = certified(adjacency, query, game.point());
      EXPECT_GE(bracket.upper, bracket.lower);
      EXPECT_LE(bracket.upper - bracket.lower, 0.05) << static_cast<int>(attack);
      query.edges -= query.tolerance;
      game.turn_to(query);
    }
  }
}

// ADMM starts from the game's point, so that must be finite whatever the graph.
TEST(SpectralGame, GivesFiniteAndValidBoundsAtAnyCandidate) {
  check_property(100, [] {
    const auto nodes = static_cast<Node>(pick(1, 12));
    const double density = pick(0, 4) / 4.0;
    const Graph graph = graph_where(nodes, [&, random = pick_generator()](Node, Node) mutable {
      return std::bernoulli_distribution(density)(random);
    });
    const SpectralQuery query{std::array{1e-3, 1.0, 4.0, 1e12}.at(pick(0, 3)),
                              pick(0, 8) / 16.0 * nodes * nodes};
    const Adjacency& adjacency = Adjacency::of(graph);
    const Bracket bracket = certified(adjacency, query, played(adjacency, query, pick(1, 200)));
    claim_at_most(bracket.upper - bracket.lower, 1e9, "the gap");
    claim_at_most(bracket.lower, bracket.upper, "the bounds cross");
    if (query.tolerance < 1) return;
    const Bracket truth = spectral_score(graph, query.tolerance, query.edges);
    claim_at_most(bracket.lower, truth.upper, "lower bound");
    claim_at_most(truth.lower, bracket.upper, "upper bound");
  });
}

TEST(SpectralGame, HandsItsPointToAdmmWithoutLoss) {
  const Graph graph = attacked(100, Attack::hubs);
  const Adjacency& adjacency = Adjacency::of(graph);
  const SpectralQuery query = honest_query(100);
  const SpectralPoint point = played(adjacency, query, 300);
  const SpectralSdp sdp(adjacency, query);
  const auto dense = dense_graph(adjacency);
  Devices devices = cpu(1);
  const auto gap_after_a_round = [&](const Iterate& start) {
    AdmmSolver solver(devices, sdp.problem(dense), start);
    solver.advance();
    const Bracket bracket = certified(adjacency, query, sdp.point_of(solver));
    return bracket.upper - bracket.lower;
  };
  EXPECT_LT(
      gap_after_a_round(sdp.start_at(*dense, point, certified(adjacency, query, point).upper)),
      0.01);
  EXPECT_GT(gap_after_a_round(sdp.cold_start()), 1);
}

TEST(GameRounds, StallOnlyOnceTheGapStopsHalving) {
  const Graph graph = attacked(30, Attack::hubs);
  GameRounds rounds(Adjacency::of(graph), honest_query(30), nullptr);
  double gap = 1;
  for (int round = 0; round < 12; ++round) {
    gap /= 3;
    EXPECT_GT(rounds.play(), 0U);
    rounds.review(rounds.game().point(), std::nan(""), gap);
    EXPECT_FALSE(rounds.stalled());
  }
  for (int round = 0; round < 30 && !rounds.stalled(); ++round) {
    rounds.play();
    rounds.review(rounds.game().point(), HUGE_VAL, gap);
  }
  EXPECT_TRUE(rounds.stalled());
  EXPECT_FALSE(rounds.best());
}

TEST(SpectralGame, AdmmClosesWhatThinFactorsCannot) {
  const Graph graph = clique_in_a_sparse_graph();
  const Adjacency& adjacency = Adjacency::of(graph);
  const SpectralQuery query{8, 750};
  const Bracket thin = certified(adjacency, query, played(adjacency, query, 2000));
  EXPECT_GT(thin.upper - thin.lower, 0.05);
  const Bracket closed = spectral_score(graph, query.tolerance, query.edges);
  EXPECT_LE(closed.upper - closed.lower, 0.01);
  EXPECT_LE(thin.lower, closed.upper);
  EXPECT_GE(thin.upper, closed.lower);
}

}  // namespace
}  // namespace nodeveil::test
