#include <gtest/gtest.h>

#include "cpu/slight_rows.hpp"
#include "search/spectral/best_reply.hpp"
#include "search/spectral/krylov.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/property.hpp"

namespace nodeveil::test {
namespace {

/// By Cholesky factorisation.
Bracket certified(const Adjacency& graph, SpectralQuery query, const SpectralPoint& point) {
  const auto certifier = make_scoring_certifier(graph);
  SpectralCertificate certificate(*certifier, {query.tolerance, query.edges});
  return certify_densely(Threads(1), certificate, point);
}

SpectralGame played(const Adjacency& graph, SpectralQuery query, std::uint64_t sweeps,
                    int threads = 1, double aim = 0) {
  SpectralGame game(std::make_shared<FactorDevice>(cpu(threads).cpu(), sparse_graph(graph)), query);
  game.aim_at(aim);
  game.play(sweeps);
  return game;
}

/// As a release plays, so that the game can restart between rounds.
SpectralGame played_in_rounds(const Adjacency& graph, SpectralQuery query, std::uint64_t sweeps) {
  SpectralGame game = played(graph, query, 20);
  while (game.sweeps() < sweeps) game.play(20);
  return game;
}

Graph attacked(std::uint64_t nodes, Attack attack, double degree) {
  return generate({.nodes = nodes,
                   .degree = degree,
                   .seed = 1,
                   .attack = attack,
                   .corruption = attack == Attack::none ? 0 : 0.1});
}

SpectralQuery honest_query(std::uint64_t nodes, double degree) {
  const double edges = static_cast<double>(nodes) * degree / 2;
  return {spectral_tolerance(nodes, edges), edges};
}

/// By best replies and the Chebyshev test, as a release certifies a game.
Bracket proved(const Adjacency& graph, const SpectralGame& game) {
  const SpectralQuery query = game.query();
  const SpectralPoint point = game.point();
  const auto certifier = make_scoring_certifier(graph);
  SpectralCertificate certificate(*certifier, {query.tolerance, query.edges});
  certificate.offer_remover(point.remover);
  certificate.offer_testers(point.testers, point.first_share);
  const auto hint = [&](Player player) {
    BestReply reply(game, player, query);
    reply.ascend(1e-4, 500);
    return reply.hint(0.02).value_or(SparseHint{});
  };
  certificate.check_remover_reply(query, hint(Player::remover));
  certificate.check_tester_reply(0, hint(Player::first_tester));
  certificate.check_tester_reply(1, hint(Player::second_tester));
  return certificate.bracket();
}

TEST(SpectralGame, DoesNotDependOnTheThreads) {
  const Graph graph = attacked(3001, Attack::clique, 30);
  const auto rows = [&](int threads) {
    return played(Adjacency::of(graph), honest_query(3001, 30), 10, threads, 0.1)
        .strategy(Player::remover)
        .rows;
  };
  EXPECT_EQ(rows(3), rows(1));
}

TEST(SpectralGame, SettlesEveryAttackAtEveryRank) {
  for (const Attack attack : {Attack::none, Attack::hubs, Attack::cut_off, Attack::clique}) {
    const Graph graph = attacked(200, attack, 40);
    const Adjacency& adjacency = Adjacency::of(graph);
    SpectralGame game = played(adjacency, honest_query(200, 40), 100);
    for (;; game.double_rank()) {
      game.play(150);
      const Bracket bracket = proved(adjacency, game);
      EXPECT_GE(bracket.upper, bracket.lower);
      EXPECT_LE(bracket.upper - bracket.lower, 0.05)
          << static_cast<int>(attack) << " " << game.rank();
      EXPECT_NEAR(game.value(), bracket.lower, 0.05);
      if (game.rank() == most_rank) break;
    }
  }
}

TEST(SpectralGame, BothCertificatesAgreeOnOnePoint) {
  for (const auto& [nodes, attack] :
       {std::pair{2000, Attack::none}, {700, Attack::hubs}, {301, Attack::clique}}) {
    const Graph graph = attacked(nodes, attack, 30);
    const Adjacency& adjacency = Adjacency::of(graph);
    const SpectralQuery query = honest_query(nodes, 30);
    const SpectralGame game = played(adjacency, query, 400);
    const Bracket sparse = proved(adjacency, game);
    const Bracket dense = certified(adjacency, query, game.point());
    EXPECT_NEAR(sparse.lower, dense.lower, 0.04) << nodes;
    EXPECT_NEAR(sparse.upper, dense.upper, 0.04) << nodes;
    EXPECT_LE(sparse.lower, dense.upper);
    EXPECT_GE(sparse.upper, dense.lower);
  }
}

// With one fixed start, an eigenvalue that it missed would fail the same test for ever.
TEST(SpectralGame, EachSeedStartsLanczosElsewhere) {
  const Graph graph = attacked(500, Attack::none, 20);
  const SpectralGame game = played(Adjacency::of(graph), honest_query(500, 20), 5);
  const BestReply reply(game, Player::first_tester, game.query());
  Krylov krylov(game.device(), reply.view(), std::vector(500, 0.5));
  EXPECT_NE(krylov.claim_below_one(1).value().high, krylov.claim_below_one(2).value().high);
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
    const Bracket bracket =
        certified(adjacency, query, played(adjacency, query, pick(1, 200)).point());
    claim_at_most(bracket.upper - bracket.lower, 1e9, "the gap");
    claim_at_most(bracket.lower, bracket.upper, "the bounds cross");
    if (query.tolerance < 1) return;
    const Bracket truth = spectral_score(graph, query.tolerance, query.edges, 0.01, Solver::admm);
    const Bracket alone =
        spectral_score(graph, query.tolerance, query.edges, 0.01, Solver::factors);
    claim_at_most(std::max(bracket.lower, alone.lower), truth.upper, "lower bound");
    claim_at_most(truth.lower, std::min(bracket.upper, alone.upper), "upper bound");
  });
}

TEST(SpectralGame, HandsItsPointToAdmmWithoutLoss) {
  const Graph graph = attacked(100, Attack::hubs, 20);
  const Adjacency& adjacency = Adjacency::of(graph);
  const SpectralQuery query = honest_query(100, 20);
  const SpectralPoint point = played(adjacency, query, 1000).point();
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

TEST(SpectralGame, ClosesACliqueOfTwinsAtTheFirstRank) {
  const Graph graph = clique_in_a_sparse_graph(false);
  const SpectralGame game = played_in_rounds(Adjacency::of(graph), {8, 750}, 1500);
  ASSERT_EQ(game.cliques().size(), 1U);
  const Bracket closed = proved(Adjacency::of(graph), game);
  EXPECT_LE(closed.upper - closed.lower, 0.05);
  const Bracket by_admm = spectral_score(graph, 8, 750, 0.005, Solver::admm);
  EXPECT_LE(closed.lower, by_admm.upper);
  EXPECT_GE(closed.upper, by_admm.lower);
}

// Free play swings there: the hubs rush in whenever the first tester's share gets small.
TEST(SpectralGame, SettlesBlatantHubsOnBothSidesOfTheMinimum) {
  const Graph graph = generate(
      {.nodes = 2000, .degree = 20, .seed = 1, .attack = Attack::hubs, .corruption = 0.05});
  for (const double edges : {19700.0, 20500.0}) {
    SpectralGame game = played(Adjacency::of(graph), {22, edges}, 1);
    game.aim_at(0.1);
    game.play(150);
    const Bracket bracket = proved(Adjacency::of(graph), game);
    EXPECT_LE(bracket.upper - bracket.lower, 0.2) << edges;
  }
}

// Isolated nodes, and all nodes at a far candidate, are coupled only by the term for all pairs.
TEST(SpectralGame, ABestReplySettlesWhereNodesHaveTooFewEdges) {
  const Graph graph = generate(
      {.nodes = 2000, .degree = 30, .seed = 2, .attack = Attack::cut_off, .corruption = 0.05});
  const Adjacency& adjacency = Adjacency::of(graph);
  const Bracket near = proved(adjacency, played(adjacency, {27, 28000}, 150));
  EXPECT_LE(near.upper - near.lower, 0.1);
  const SpectralGame far = played(adjacency, {100, 1500000}, 10);
  BestReply reply(far, Player::remover, far.query());
  reply.ascend(1, 100);
  EXPECT_TRUE(reply.hint(20).has_value());
}

TEST(SpectralGame, ACirclingPlayRestartsFromItsMean) {
  const Graph graph = clique_in_a_sparse_graph(false);
  const Adjacency& adjacency = Adjacency::of(graph);
  EXPECT_LT(played_in_rounds(adjacency, {8, 750}, 1000).likely_gap(),
            played(adjacency, {8, 750}, 1000).likely_gap() / 10);
}

TEST(SpectralGame, SlightRowsMoveTheValueByASmallPartOfTheAim) {
  const Graph graph = generate({.nodes = 5000,
                                .degree = 30,
                                .seed = 1,
                                .attack = Attack::hubs,
                                .corruption = 0.05,
                                .hub_degree = 54});
  const auto value = [&](double aim) {
    return played(Adjacency::of(graph), {27, 77000}, 19, 1, aim).value();
  };
  for (const double aim : {0.01, 1.0}) {
    EXPECT_NE(value(aim), value(0));
    EXPECT_NEAR(value(aim), value(0), aim / 10);
  }
}

TEST(SpectralGame, SlightRowsAddUpOverALongList) {
  std::array<float, 48> rows{};
  rows[0] = rows[32] = 1;
  rows[16] = 0.9995F;
  rows[1] = 0.0499F;
  rows[47] = -0.02F;
  SlightRows<16> packed;
  EXPECT_FALSE(packed.pack(rows.data(), 0.04F));
  ASSERT_TRUE(packed.pack(rows.data(), 0.05F));
  const auto sums = SlightRows<16>::sum(&packed, std::vector<std::uint32_t>(1000), 0.05F);
  std::array<float, 48> found{};
  for (std::size_t player = 0; player < 3; ++player) sums.at(player).store(&found.at(16 * player));
  for (std::size_t at = 0; at < rows.size(); ++at)
    EXPECT_NEAR(found.at(at), 1000 * (rows.at(at) - (at % 16 == 0 ? 1 : 0)),
                at % 16 == 0 ? 1e-3 : 0.2)
        << at;
}

TEST(SpectralGame, EveryRouteClosesWhatTheFirstRankCannot) {
  const Graph graph = clique_in_a_sparse_graph();
  const Bracket by_admm = spectral_score(graph, 8, 750, 0.005, Solver::admm);
  for (const Solver solver : {Solver::automatic, Solver::factors}) {
    const Bracket closed = spectral_score(graph, 8, 750, 0.005, solver);
    EXPECT_LE(closed.lower, by_admm.upper);
    EXPECT_GE(closed.upper, by_admm.lower);
  }
}

}  // namespace
}  // namespace nodeveil::test
