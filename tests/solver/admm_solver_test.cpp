#include "solver/admm_solver.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "cpu/cpu_backend.hpp"

namespace nodeveil::test {
namespace {

/// Minimise scale (a + 2 b + c) with a + b = total, a in [0, 1], b >= 0, [[c, b], [b, 1]] PSD.
/// For a total above 1, a = 1, b = total - 1 and c = b^2.
Problem every_cone(double total, double scale = 1) {
  const SparseMatrix matrix{
      3, {0, 2, 3, 4, 5, 6, 6}, {0, 1, 0, 1, 2, 1}, {1, 1, 1, 1, 1, root_two}};
  return {SparseAffine{std::make_shared<SparseOperator>(matrix), {-total, 0, 0, 0, 0, 1}},
          {1, {0}, {1}, 1, {{2, Side::positive}}},
          {scale, 2 * scale, scale}};
}

Iterate origin() { return {{0, 0, 0}, {}, {}, 1}; }

/// Returns the iterations taken.
std::uint64_t solve(AdmmSolver& solver, double total) {
  const auto error = [&] {
    const std::vector<double> u = solver.variables();
    return std::hypot(u[0] - 1, u[1] - (total - 1), u[2] - (total - 1) * (total - 1));
  };
  while (error() > 1e-6 && solver.iterations() < 5000) solver.advance();
  EXPECT_LT(error(), 1e-6);
  return solver.iterations();
}

TEST(AdmmSolver, SolvesAProblemWithEveryCone) {
  const std::shared_ptr backend = make_cpu_backend(1);
  AdmmSolver solver(backend, every_cone(3), origin());
  solve(solver, 3);
  // The objective rises with the total at 2 + 2 b.
  EXPECT_NEAR(solver.dual()[0], 6, 1e-3);
}

TEST(AdmmSolver, ThePenaltyFollowsTheScaleOfTheCost) {
  const std::shared_ptr backend = make_cpu_backend(1);
  AdmmSolver small(backend, every_cone(3, 1e-3), origin());
  AdmmSolver large(backend, every_cone(3, 1e3), origin());
  solve(small, 3);
  solve(large, 3);
  EXPECT_LT(small.penalty(), 0.1);
  EXPECT_GT(large.penalty(), 10);
}

TEST(AdmmSolver, AWarmStartSavesIterations) {
  const std::shared_ptr backend = make_cpu_backend(1);
  AdmmSolver cold(backend, every_cone(3), origin());
  const std::uint64_t cold_iterations = solve(cold, 3);
  AdmmSolver warm(backend, every_cone(3.001), cold.snapshot());
  EXPECT_LT(solve(warm, 3.001), cold_iterations);
}

TEST(AdmmSolver, SolversOnOneBackEndStayApart) {
  const std::shared_ptr backend = make_cpu_backend(2);
  AdmmSolver alone(backend, every_cone(3), origin());
  alone.advance();
  AdmmSolver batched(backend, every_cone(3), origin());
  AdmmSolver other(backend, every_cone(5), origin());
  batched.launch();
  other.launch();
  batched.review();
  EXPECT_EQ(batched.variables(), alone.variables());
}

}  // namespace
}  // namespace nodeveil::test
