#include "trusted/certify/spectral/chebyshev_test.hpp"

#include <gtest/gtest.h>

#include <Eigen/Eigenvalues>

#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

/// A problem's T, with its spectrum from the dense matrix.
struct KnownOperator {
  KnownOperator(const Graph& given, double density, const Strategy& strategy,
                const std::vector<double>& scales)
      : graph(given),
        pair(strategy, graph.nodes()),
        problem{Adjacency::of(graph), density, {{&pair, 0.1}}, {}, 0},
        matrix(problem, scales, threads) {
    const Eigen::Map<const Eigen::VectorXd> diagonal(scales.data(), std::ssize(scales));
    dense = negated_triangle(problem).selfadjointView<Eigen::Lower>();
    dense = -1 * (diagonal.asDiagonal() * dense * diagonal.asDiagonal());
    spectrum =
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(dense, Eigen::EigenvaluesOnly).eigenvalues();
  }

  [[nodiscard]] double from_top(int place) const { return spectrum[spectrum.size() - 1 - place]; }
  [[nodiscard]] int passes(EigenvalueClaim claim, int trials, double chance = 1e-20) const {
    RandomBits random(1);
    int count = 0;
    while (trials-- > 0)
      count += passes_chebyshev_test(matrix, claim, {std::log(chance), random, {}}) ? 1 : 0;
    return count;
  }

  Graph graph;
  Threads threads{1};
  MomentPair pair;
  ReplyProblem problem;
  ScaledOperator matrix;
  Eigen::MatrixXd dense;
  Eigen::VectorXd spectrum;
};

/// With no centring, the top eigenvector of a random graph is spread over all nodes.
KnownOperator spread_out() {
  return {generate({.nodes = 120, .degree = 20, .seed = 1}), 0, {}, std::vector(120, 1.0)};
}

/// One edge stands apart from a cycle, and its ends have large scales.
KnownOperator on_two_nodes() {
  std::vector scales(60, 1.0);
  scales[0] = scales[1] = 2;
  return {graph_where(60, [](Node from, Node to) { return to == from + 1 && from != 1; }),
          0,
          {},
          scales};
}

TEST(ScaledOperator, MatchesTheDenseMatrixWithinItsRoundingBound) {
  std::mt19937 random(1);
  const auto any = [&](std::size_t count) {
    std::vector<double> values(count);
    for (double& value : values) value = std::uniform_real_distribution(0.1, 0.6)(random);
    return values;
  };
  // The hub's list is longer than a run, and the last nodes have no list.
  const Graph graph = graph_where(
      303, [](Node from, Node to) { return to < 300 && (from == 0 || from * to % 7 == 1); });
  const KnownOperator known(graph, 0.2, {5, any(std::size_t{5} * 303)}, any(303));
  const std::vector<double> entries = any(303);
  VectorBlock source(303);
  VectorBlock target(303);
  for (std::size_t node = 0; node < 303; ++node) source[node].set(5, entries[node]);
  const Eigen::Map<const Eigen::VectorXd> vector(entries.data(), 303);
  EXPECT_NEAR(known.matrix.multiply(1, 0, 0, source, target)[5], vector.squaredNorm(), 1e-12);
  const Eigen::VectorXd expected = known.dense * vector;
  for (int node = 0; node < 303; ++node) {
    const double size = known.matrix.row_sizes()[node];
    EXPECT_NEAR(target[node][5], expected[node], known.matrix.rounding() * size);
    EXPECT_GE(size, known.dense.row(node).lpNorm<1>());
  }
}

TEST(ChebyshevTest, RefusesOneEigenvalueJustOverTheClaim) {
  for (const auto make : {spread_out, on_two_nodes}) {
    const KnownOperator known = make();
    const double low = known.spectrum[0] - 0.01;
    const double top = known.from_top(0);
    for (const double distance : {1e-4, 1e-2, top - known.from_top(1)}) {
      EXPECT_EQ(known.passes({low, top - distance, top - 1e-9}, 10), 0) << distance;
      EXPECT_EQ(known.passes({low, top, top + distance}, 10), 10) << distance;
    }
  }
}

TEST(ChebyshevTest, AWrongIntervalOnlyFails) {
  const KnownOperator known = spread_out();
  const double top = known.from_top(0);
  const double nan = std::nan("");
  for (const EigenvalueClaim claim :
       std::vector<EigenvalueClaim>{{known.spectrum[0] + 0.1, top, top + 0.1},
                                    {-9, top + 1, top - 0.1},
                                    {top + 1, -9, top - 0.1},
                                    {0, 0, 0.1},
                                    {-1e12, top - 0.2, top - 0.1},
                                    {nan, 0, 0.1},
                                    {-9, nan, 0.1},
                                    {-9, 0, nan},
                                    {-HUGE_VAL, 0, 0.1}}) {
    EXPECT_EQ(known.passes(claim, 3), 0) << claim.low << " " << claim.high << " " << claim.limit;
  }
}

TEST(ChebyshevTest, PassesFalseClaimsNoMoreOftenThanProved) {
  // Ball's bound is tight on two nodes. A limit just below the eigenvalue is the worst case.
  const KnownOperator known = on_two_nodes();
  const double top = known.from_top(0);
  constexpr int trials = 3000;
  for (const double chance : {0.9, 0.3}) {
    const int passed = known.passes({-top, top - 0.004, top - 1e-9}, trials, chance);
    EXPECT_LE(passed, chance * trials);
  }
  // A theta that no real budget has shows that a false pass can be seen at all.
  EXPECT_GT(known.passes({-top, top - 0.004, top - 1e-9}, trials, 1e3), 0);
}

}  // namespace
}  // namespace nodeveil::test
