#pragma once

#include <gtest/gtest.h>

#include "search/spectral/best_reply.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {

/// On a complete graph every rounding falls the same way. Nothing is worth removing, so the score
/// is the missing edges over the tolerance.
inline void expect_no_drift_on_a_complete_graph(std::shared_ptr<Backend> backend) {
  const Graph graph = complete(1000);
  const SpectralQuery query{6.74, static_cast<double>(graph.edges()) - 10};
  SpectralGame game(
      std::make_shared<FactorDevice>(std::move(backend), sparse_graph(Adjacency::of(graph))),
      query);
  game.aim_at(0.2);
  game.play(32);
  EXPECT_NEAR(game.value(), 10 / query.tolerance, 0.02);
  for (const Player player : {Player::remover, Player::surplus_tester}) {
    BestReply reply(game, player);
    reply.start(0.01);
    while (reply.sweeps() < 12) reply.ascend();
    EXPECT_NEAR(reply.likely_bound(), 10 / query.tolerance, 0.02);
  }
}

}  // namespace nodeveil::test
