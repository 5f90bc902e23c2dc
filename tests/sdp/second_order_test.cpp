#include <numbers>

#include "support/dense_problem.hpp"
#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

TEST(SecondOrder, FindsADistanceAndItsDualAtAnyScale) {
  // The least t with x + y = 0 and |(x - 3 s, y - s)| <= t, beside a cone of one row, x >= -9 s,
  // and the block [[t, 0], [0, s]].
  const Eigen::MatrixXd matrix{{0, 1, 1},  {0, -1, 0}, {-1, 0, 0}, {0, -1, 0},
                               {0, 0, -1}, {-1, 0, 0}, {0, 0, 0},  {0, 0, 0}};
  for (const double s : {1e-6, 1.0, 1e6}) {
    const Solution found = dense_solver(matrix, {0, 9 * s, 0, -3 * s, -s, 0, 0, s}, {1, 0, 0},
                                        ConeSizes{1, 0, {2}}.set_second_order({1, 3}))
                               .solve({1e-7});
    ASSERT_EQ(found.status, SolveStatus::optimal) << s;
    EXPECT_NEAR(found.objective / s, 2 * std::numbers::sqrt2, 1e-5);
    ASSERT_EQ(found.blocks.size(), 3U);
    const std::vector<double> slack{10, 2 * std::numbers::sqrt2, -2, -2};
    const std::vector<double> dual{0, 1, std::sqrt(0.5), std::sqrt(0.5)};
    for (std::size_t row = 0; row < slack.size(); ++row) {
      EXPECT_NEAR(found.blocks[1].slack.at(row) / s, slack[row], 1e-4);
      EXPECT_NEAR(found.blocks[1].dual.at(row), dual[row], 1e-4);
    }
  }
}

TEST(SecondOrder, BoundsASquareFarFromOne) {
  // The least t with x >= s and x^2 <= t, which is |(1 - t, 2 x)| <= 1 + t.
  const Eigen::MatrixXd matrix{{0, -1}, {-1, 0}, {1, 0}, {0, -2}};
  for (const double s : {1e-3, 1e4}) {
    const Solution found =
        dense_solver(matrix, {-s, 1, 1, 0}, {1, 0}, ConeSizes{0, 1}.set_second_order({3}))
            .solve({1e-6});
    EXPECT_EQ(found.status, SolveStatus::optimal);
    EXPECT_NEAR(found.objective / (s * s), 1, 1e-4);
  }
}

TEST(SecondOrder, NamesInfeasibilityAndBadSizes) {
  // x >= 2 and |x| <= 1.
  const Eigen::MatrixXd matrix{{-1}, {0}, {-1}};
  const Solution found =
      dense_solver(matrix, {-2, 1, 0}, {1}, ConeSizes{0, 1}.set_second_order({2})).solve();
  ASSERT_EQ(found.status, SolveStatus::primal_infeasible);
  EXPECT_NEAR(2 * found.blocks[0].dual[0] - found.blocks[1].dual[0], 1, 1e-9);
  EXPECT_NEAR(found.blocks[0].dual[0] + found.blocks[1].dual[1], 0, 1e-7);
  expect_input_error(
      [&] {
        dense_solver(matrix, {-2, 1, 0}, {1}, ConeSizes{0, 1}.set_second_order({2, 0}));
      },
      "a cone's size");
}

TEST(Quadratic, NeedsNoConstraints) {
  ConicSolver solver = dense_solver(Eigen::MatrixXd(0, 2), {}, {-3, 0}, {});
  EXPECT_EQ(solver.solve().status, SolveStatus::dual_infeasible);
  solver.set_quadratic(DenseColumns(Eigen::MatrixXd{{2, 1}, {1, 2}}).view());
  const Solution found = solver.solve({1e-9});
  EXPECT_EQ(found.status, SolveStatus::optimal);
  EXPECT_NEAR(found.objective, -3, 1e-8);
  EXPECT_NEAR(found.variables[1], -1, 1e-8);
  EXPECT_TRUE(found.blocks.empty());
  solver.set_quadratic(DenseColumns(Eigen::MatrixXd{{1, 1}, {1, 1}}).view());
  EXPECT_EQ(solver.solve().status, SolveStatus::dual_infeasible);
}

TEST(Quadratic, ASlightCurveIsNotTakenForUnbounded) {
  // The least 1e-12 x^2 - t with t <= x.
  ConicSolver solver = dense_solver(Eigen::MatrixXd{{-1, 1}}, {0}, {0, -1}, {0, 1});
  solver.set_quadratic(DenseColumns(Eigen::MatrixXd{{2e-12, 0}, {0, 0}}).view());
  const Solution found = solver.solve({1e-6});
  EXPECT_EQ(found.status, SolveStatus::optimal);
  EXPECT_NEAR(found.objective / -2.5e11, 1, 1e-5);
}

TEST(Quadratic, RefusesOneTriangleAndWhatIsNotConvex) {
  const auto refusal = [](const Eigen::MatrixXd& quadratic, const char* cause) {
    ConicSolver solver = dense_solver(Eigen::MatrixXd(0, quadratic.cols()), {},
                                      std::vector<double>(quadratic.cols()), {});
    expect_input_error([&] { solver.set_quadratic(DenseColumns(quadratic).view()); }, cause);
  };
  refusal(Eigen::MatrixXd{{2, 1}, {0, 2}}, "both triangles");
  refusal(Eigen::MatrixXd{{0, 1}, {1, 0}}, "not convex");
  refusal(Eigen::MatrixXd{{1, 0}, {0, -1e-9}}, "not convex");
  for (const Eigen::Index order : {3, 40}) {
    // Every minor of order 2 is positive.
    refusal(1.6 * Eigen::MatrixXd::Identity(order, order).array() - 0.6, "not convex");
  }
}

TEST(InfiniteBounds, AreIgnoredUntilTheyBecomeFinite) {
  // The most x with x <= b and x <= 5.
  ConicSolver solver = dense_solver(Eigen::MatrixXd{{1}, {1}}, {HUGE_VAL, 5}, {-1}, {0, 2});
  const Solution found = solver.solve({1e-8});
  EXPECT_NEAR(found.objective, -5, 1e-6);
  EXPECT_EQ(found.blocks[0].slack[0], HUGE_VAL);
  EXPECT_EQ(found.blocks[0].dual[0], 0);
  solver.set_constants(std::vector{2.0, HUGE_VAL});
  EXPECT_NEAR(solver.solve({1e-8}).objective, -2, 1e-6);
  solver.set_constants(std::vector{HUGE_VAL, HUGE_VAL});
  EXPECT_EQ(solver.solve().status, SolveStatus::dual_infeasible);
  solver.set_constants(std::vector{-HUGE_VAL, 5.0});
  EXPECT_EQ(solver.solve().status, SolveStatus::primal_infeasible);
  expect_input_error([] { dense_solver(Eigen::MatrixXd{{1}}, {HUGE_VAL}, {1}, {1}); },
                     "that of row 0");
}

}  // namespace
}  // namespace nodeveil::test
