#include <gtest/gtest.h>

#include "search/spectral/game_rounds.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "support/complete_game.hpp"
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

/// With the dual multipliers of its best replies.
SpectralPoint point_of(const Adjacency& graph, SpectralGame game) {
  const auto certifier = make_scoring_certifier(graph);
  SpectralCertificate certificate(*certifier, {game.query().tolerance, game.query().edges});
  return GameRounds(std::move(game), certificate).point();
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
  const auto [remover, surplus, deficit] = game.strategies();
  const auto certifier = make_scoring_certifier(graph);
  SpectralCertificate certificate(*certifier, {query.tolerance, query.edges});
  certificate.offer_remover(remover);
  certificate.offer_testers({surplus, deficit}, game.control().mean_share);
  Krylov krylov(*game.device().backend, game.nodes());
  const auto hint = [&](Player player) {
    BestReply reply(game, player);
    reply.start(1e-4);
    while (reply.sweeps() < 500) reply.ascend();
    return reply.hint(krylov, 0.02).value_or(SparseHint{});
  };
  certificate.check_remover_reply(hint(Player::remover));
  certificate.check_tester_reply(0, hint(Player::surplus_tester));
  certificate.check_tester_reply(1, hint(Player::deficit_tester));
  return certificate.bracket();
}

TEST(SpectralGame, DoesNotDependOnTheThreads) {
  const Graph graph = attacked(3001, Attack::clique, 30);
  const auto rows = [&](int threads) {
    return played(Adjacency::of(graph), honest_query(3001, 30), 10, threads, 0.1)
        .strategies()[0]
        .rows;
  };
  EXPECT_EQ(rows(3), rows(1));
}

TEST(SpectralGame, SettlesEveryAttackAtEveryRank) {
  for (const Attack attack : {Attack::none, Attack::hubs, Attack::cut_off, Attack::clique}) {
    const Graph graph = attacked(200, attack, 40);
    const Adjacency& adjacency = Adjacency::of(graph);
    SpectralGame game = played(adjacency, honest_query(200, 40), 100);
    do {
      game.double_rank();
      game.play(game.rank() < 64 ? 1500 : 400);
      const Bracket bracket = proved(adjacency, game);
      EXPECT_GE(bracket.upper, bracket.lower);
      EXPECT_LE(bracket.upper - bracket.lower, 0.05)
          << static_cast<int>(attack) << " " << game.rank();
      EXPECT_NEAR(game.value(), bracket.lower, 0.05);
    } while (game.rank() < most_rank);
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
    const Bracket dense = certified(adjacency, query, point_of(adjacency, game));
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
  BestReply reply(game, Player::surplus_tester);
  reply.start(1);
  Krylov krylov(*game.device().backend, 500);
  std::fill_n(krylov.scales(), 500, 0.5);
  const auto high = [&](std::uint64_t seed) {
    return krylov
        .spectrum_below_one(Krylov::product_of(game.device(), reply.view().matrix), seed, 0.2)
        .value()
        .high;
  };
  EXPECT_NE(high(1), high(2));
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
        certified(adjacency, query, point_of(adjacency, played(adjacency, query, pick(1, 200))));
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
  const SpectralPoint point = point_of(adjacency, played(adjacency, query, 1000));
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

// The clique needs a higher rank than the first.
TEST(SpectralGame, ClosesACliqueNarrowlyByItself) {
  const Graph graph = generate(
      {.nodes = 1000, .degree = 10, .seed = 1, .attack = Attack::clique, .corruption = 0.06});
  const Bracket closed = spectral_score(graph, 16, 5000, 0.02, Solver::factors);
  EXPECT_LE(closed.upper - closed.lower, 0.02);
  EXPECT_LT(closed.lower, 31);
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
  const Bracket near = proved(adjacency, played(adjacency, {27, 28000}, 1200));
  EXPECT_LE(near.upper - near.lower, 0.1);
  const SpectralGame far = played(adjacency, {100, 1500000}, 10);
  BestReply reply(far, Player::remover);
  reply.start(1);
  while (reply.sweeps() < 100) reply.ascend();
  Krylov krylov(*far.device().backend, far.nodes());
  EXPECT_TRUE(reply.hint(krylov, 20).has_value());
}

// With an absolute gap, these needed a rank that the game never reached.
TEST(SpectralGame, AReleaseEndsOnNearCliques) {
  for (const double density : {0.6, 0.9}) {
    const Graph graph = generate(GenerateOptions{
        .nodes = 1500, .degree = 8, .seed = 1, .attack = Attack::near_clique, .corruption = 0.06}
                                     .set_attack_shape(density));
    std::uint64_t sweeps = 0;
    const Execution watched{.progress = [&](const Progress& so_far) { sweeps = so_far.iterations; },
                            .cancelled = [&] { return sweeps > 5000; }};
    EXPECT_NEAR(
        static_cast<double>(estimate(graph, {1, Model::erdos_renyi, 1, {}, 0.06}, watched).edges),
        6000, 1200);
  }
}

TEST(SpectralGame, HedgedTestersRaiseTheLowerBoundOnADenseBlock) {
  const Graph graph = generate(GenerateOptions{
      .nodes = 1000, .degree = 5, .seed = 1, .attack = Attack::near_clique, .corruption = 0.2}
                                   .set_attack_shape(0.6));
  SpectralGame game = played(Adjacency::of(graph), {6, 2500}, 300, 1, 2);
  const auto lower_bound = [&] {
    BestReply reply(game, Player::remover);
    reply.start(0.1);
    while (reply.sweeps() < 100) reply.ascend();
    return reply.likely_bound();
  };
  const double plain = lower_bound();
  const std::vector<double> remover = game.strategies()[0].rows;
  game.hedge(1);
  EXPECT_LT(game.value() - lower_bound(), 0.75 * (game.value() - plain));
  EXPECT_EQ(game.strategies()[0].rows, remover);
}

TEST(SpectralGame, HedgingEvensOutTheTestersOnANearClique) {
  const Graph graph = generate(GenerateOptions{
      .nodes = 3000, .degree = 60, .seed = 2, .attack = Attack::near_clique, .corruption = 0.18});
  SpectralGame game = played(Adjacency::of(graph), {19.4, 89000}, 64, 1, 0);
  game.hedge(1);
  BestReply reply(game, Player::remover);
  reply.start(0.1);
  while (reply.sweeps() < 100) reply.ascend();
  EXPECT_GT(reply.likely_bound(), 0.95 * game.value());
}

TEST(SpectralGame, LongSumsDoNotDrift) { expect_no_drift_on_a_complete_graph(cpu(1).cpu()); }

TEST(SpectralGame, NodesThatHubsRaiseAreNoHubs) {
  const Graph graph =
      generate({.nodes = 1000, .degree = 10, .seed = 1, .attack = Attack::hubs, .corruption = 0.2});
  const SpectralGame game = played(Adjacency::of(graph), {8, 5000}, 0, 1, 0);
  const Strategy remover = game.strategies()[0];
  double kept = 0;
  for (std::size_t node = 0; node < 1000; ++node) kept += remover.rows[node * remover.rank];
  EXPECT_NEAR(kept, 800, 0.01);
}

TEST(SpectralGame, TheSurveyRulesOutFarCountsUnderAHeavyAttack) {
  const Graph graph = generate({.nodes = 4000,
                                .degree = 25,
                                .seed = 1,
                                .attack = Attack::hubs,
                                .corruption = 0.19,
                                .hub_degree = 5});
  std::uint64_t candidates = 0;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    std::uint64_t opened = 0;
    estimate(graph, {1, Model::erdos_renyi, seed, {}, 0.19},
             {.device = Device::cpu,
              .progress = [&](const Progress& so_far) { opened = so_far.candidates; }});
    candidates += opened;
  }
  EXPECT_LE(candidates, 5 * 12) << "it takes about 20 each with only the first two floors";
}

// Here the dual multipliers of decided nodes cost far more together than one by one.
TEST(SpectralGame, ClosesADenseBlock) {
  const Graph graph = generate(GenerateOptions{
      .nodes = 2000, .degree = 50, .seed = 3, .attack = Attack::block, .corruption = 0.05}
                                   .set_attack_shape(0.6));
  std::uint64_t sweeps = 0;
  const Execution watched{.progress = [&](const Progress& so_far) { sweeps = so_far.iterations; },
                          .cancelled = [&] { return sweeps > 1000; }};
  EXPECT_NO_THROW(score(graph, SpectralScoreOptions{19.6, {49}, 1}, watched));
}

TEST(SpectralGame, EveryRouteClosesWhatTheFirstRankCannot) {
  for (const auto& [attached, solver] :
       {std::pair{true, Solver::automatic}, {true, Solver::factors}, {false, Solver::factors}}) {
    const Graph graph = clique_in_a_sparse_graph(attached);
    const Bracket by_admm = spectral_score(graph, 8, 750, 0.005, Solver::admm);
    const Bracket closed = spectral_score(graph, 8, 750, 0.005, solver);
    EXPECT_LE(closed.lower, by_admm.upper);
    EXPECT_GE(closed.upper, by_admm.lower);
  }
}

}  // namespace
}  // namespace nodeveil::test
