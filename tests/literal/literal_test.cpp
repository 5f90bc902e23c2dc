#include <gtest/gtest.h>

#include <Eigen/Core>
#include <bit>
#include <cmath>

#include "cpu/symmetric_eigen.hpp"
#include "literal/polynomial.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

/// The pairs of nodes are the bits of `code`.
Eigen::MatrixXd matrix_of(Node nodes, unsigned code) {
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(nodes, nodes);
  for (Node i = 0; i < nodes; ++i) {
    for (Node j = 0; j < i; ++j, code >>= 1U) matrix(i, j) = matrix(j, i) = code & 1U;
  }
  return matrix;
}

bool obeys(const Eigen::MatrixXd& graph, const LiteralScoreOptions& options) {
  const double degree = options.degrees.front();
  const Eigen::ArrayXd degrees = graph.rowwise().sum();
  if (std::abs(degrees.mean() - degree) > 1e-9) return false;
  if (options.system == PaperSystem::c) return degrees.maxCoeff() <= options.sigma * degree + 1e-9;
  if (options.system == PaperSystem::d)
    return degrees.maxCoeff() <= options.sigma * options.coarse_degree;
  const auto order = static_cast<std::size_t>(graph.rows());
  Eigen::MatrixXd centred = graph.array() - degree / static_cast<double>(order);
  SymmetricEigen eigen(order);
  eigen.decompose(centred.data(), order);
  const double root = std::sqrt(options.coarse_degree);
  return (degrees - degree).abs().maxCoeff() <= options.sigma * root &&
         std::max(eigen.value_from_top(0), -eigen.value_from_top(order - 1)) <=
             options.delta * root;
}

/// The fewest nodes to rewire for a simple graph that obeys the system, or else all of them.
int fewest_rewired(const Eigen::MatrixXd& graph, const LiteralScoreOptions& options) {
  const auto nodes = static_cast<Node>(graph.rows());
  int fewest = static_cast<int>(nodes);
  for (unsigned code = 0; code < 1U << (nodes * (nodes - 1) / 2); ++code) {
    const Eigen::MatrixXd other = matrix_of(nodes, code);
    if (!obeys(other, options)) continue;
    for (unsigned rewired = 0; rewired < 1U << nodes; ++rewired) {
      Eigen::VectorXd kept(nodes);
      for (Node node = 0; node < nodes; ++node) kept[node] = 1 - ((rewired >> node) & 1U);
      if (kept.dot((other - graph).cwiseAbs() * kept) == 0)
        fewest = std::min(fewest, std::popcount(rewired));
    }
  }
  return fewest;
}

/// Checks ours <= literal <= the search's optimum, and returns the literal bracket.
Bracket expect_sandwiched(Node nodes, unsigned code, const LiteralScoreOptions& options) {
  const Eigen::MatrixXd matrix = matrix_of(nodes, code);
  const Graph graph = graph_where(nodes, [&](Node i, Node j) { return matrix(i, j) == 1; });
  const double degree = options.degrees.front();
  const double edges = degree * nodes / 2;
  // The largest discount gives our largest score.
  const double cap =
      options.sigma * (options.system == PaperSystem::c ? degree : options.coarse_degree);
  const double tolerance = (2 * options.sigma + options.delta) * std::sqrt(options.coarse_degree);
  const Bracket ours = options.system == PaperSystem::e ? spectral_score(graph, tolerance, edges)
                                                        : cap_score(graph, cap, 0.9, edges);
  const Bracket literal = score(graph, options).front();
  SCOPED_TRACE(testing::Message() << "graph " << code << ", degree " << degree);
  EXPECT_LE(literal.upper - literal.lower, options.gap);
  EXPECT_LE(ours.lower, literal.upper);
  EXPECT_LE(literal.lower, fewest_rewired(matrix, options));
  return literal;
}

// NOLINTNEXTLINE(concurrency-mt-unsafe): only read
bool runs_slow_tests() { return std::getenv("NODEVEIL_SLOW_TESTS") != nullptr; }

TEST(Literal, TheRingCountsReducedMonomials) {
  // With two nodes: 1; z0, z1, Y00, Y10, Y11; and the 15 products less z0 z0, z1 z1, z0 Y00, z1
  // Y11.
  const Graph graph = complete(2);
  const RewiringRing ring(Adjacency::of(graph));
  EXPECT_EQ(ring.basis(2).size(), 17U);
  const Monomial both = RewiringRing::z(0) + RewiringRing::z(1);
  EXPECT_EQ(ring.product(both, ring.y(0, 1)), both);
  EXPECT_EQ(ring.product(both, ring.y(1, 1)), std::nullopt);
}

TEST(Literal, LiesBetweenOursAndTheSearchOnEveryGraphOfThreeNodes) {
  for (const unsigned code : {0U, 1U, 3U, 7U}) {
    for (const double degree : {2.0 / 3, 4.0 / 3}) {
      expect_sandwiched(3, code, {PaperSystem::c, 4, 1.5, 0, 0, {degree}, 0.1});
      expect_sandwiched(3, code, {PaperSystem::d, 4, 1.5, 1, 0, {degree}, 0.1});
      expect_sandwiched(3, code, {PaperSystem::e, 4, 0.7, 1, 1.5, {degree}, 0.1});
    }
  }
}

// A star on five nodes, with one more edge.
constexpr unsigned star_and_edge = 0b0001001111;

TEST(Literal, LevelFourOnFiveNodesSystemC) {
  EXPECT_GT(expect_sandwiched(5, star_and_edge, {PaperSystem::c, 4, 1.25, 0, 0, {1.6}, 0.7}).lower,
            1);
}

TEST(Literal, LevelFourOnFiveNodesSystemD) {
  EXPECT_GT(expect_sandwiched(5, star_and_edge, {PaperSystem::d, 4, 2, 1, 0, {1.2}, 0.7}).lower,
            0.5);
}

TEST(Literal, LevelFourOnFiveNodesSystemE) {
  EXPECT_GT(expect_sandwiched(5, star_and_edge, {PaperSystem::e, 4, 1, 1, 2, {1.6}, 0.7}).lower,
            0.5);
}

TEST(Literal, LevelEightOnThreeNodesSystemC) {
  EXPECT_GT(expect_sandwiched(3, 3, {PaperSystem::c, 8, 1.5, 0, 0, {2.0 / 3}, 0.8}).lower, 0.5);
}

TEST(Literal, LevelEightOnThreeNodesSystemD) {
  if (!runs_slow_tests()) GTEST_SKIP() << "no NODEVEIL_SLOW_TESTS";
  EXPECT_GT(expect_sandwiched(3, 7, {PaperSystem::d, 8, 1, 1, 0, {2.0 / 3}, 0.8}).lower, 0.5);
}

TEST(Literal, LevelEightOnThreeNodesSystemE) {
  if (!runs_slow_tests()) GTEST_SKIP() << "no NODEVEIL_SLOW_TESTS";
  EXPECT_GT(expect_sandwiched(3, 3, {PaperSystem::e, 8, 0.7, 1, 1.5, {2.0 / 3}, 0.8}).lower, 0.5);
}

}  // namespace
}  // namespace nodeveil::test
