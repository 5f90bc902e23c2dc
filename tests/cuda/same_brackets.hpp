#pragma once

#include <gtest/gtest.h>

#include "support/graphs.hpp"

namespace nodeveil::test {

/// By both routes, on graphs of odd sizes that have isolated nodes and a hub.
inline void expect_the_cpus_brackets(Execution execution) {
  for (const auto& [solver, size] :
       {std::pair<Solver, Node>{Solver::factors, 141}, {Solver::factors, 3}, {Solver::admm, 7}}) {
    const Node nodes = size;
    const Graph graph = graph_where(nodes, [&](Node from, Node to) {
      return to + 1 < nodes && (from == 0 || (from * 7 + to * to) % 23 == 1);
    });
    const SpectralScoreOptions options{7, {1.5, 2}, 0.5};
    const std::vector<Bracket> expected = score(graph, options, {.device = Device::cpu});
    const std::vector<Bracket> found = score(graph, options, execution.set_solver(solver));
    for (std::size_t at = 0; at < found.size(); ++at) {
      EXPECT_LE(found[at].lower, expected[at].upper) << nodes;
      EXPECT_GE(found[at].upper, expected[at].lower) << nodes;
      EXPECT_LE(found[at].upper - found[at].lower, options.gap) << nodes;
    }
  }
}

}  // namespace nodeveil::test
