// 1. With c = S b, the bound b^T M^-1 b is c^T (I - T)^-1 c.
// 2. For any y, let r = c - (I - T) y. Expanding c = (I - T) y + r makes that
//      2 c . y - y^T (I - T) y + r^T (I - T)^-1 r.
// 3. If the claim holds, the last term is at most |r|^2 / gamma.
// 4. The computed T y is off by at most rounding H |y|. That moves y^T T y by at most rounding
//    times the sum of (row sum of H) y_i^2, and r by at most rounding (largest row sum) |y|.

#include "trusted/certify/spectral/sparse_bound.hpp"

#include <algorithm>

#include "trusted/certify/bounded_sum.hpp"

namespace nodeveil {
namespace {

double bound_if_claim_holds(const ReplyProblem& problem, const SparseHint& hint,
                            const ScaledOperator& matrix) {
  const std::size_t order = matrix.order();
  VectorBlock solution(order);
  VectorBlock product(order);
  for (std::size_t node = 0; node < order; ++node) solution[node].set(0, hint.solution[node]);
  const double squared_length = matrix.multiply(1, 0, 0, solution, product)[0];

  BoundedSum value;
  BoundedSum squared_residual;
  BoundedSum squared_sizes;
  for (std::size_t node = 0; node < order; ++node) {
    const double scale = hint.scales[node];
    const double y = hint.solution[node];
    const double image = product[node][0];
    const double target = (scale * problem.linear[node] + 1 / scale) / 2;
    const double size =
        std::abs(scale * problem.linear[node]) + 1 / scale + std::abs(y) + std::abs(image);
    value.add(y * (2 * target - y + image), std::abs(y) * size);
    value.add(matrix.rounding() * matrix.row_sizes()[node] * y * y);
    squared_residual.add(std::pow(target - y + image, 2));
    squared_sizes.add(size * size);
  }
  const double residual =
      std::sqrt(squared_residual.high()) + 0x1p-49 * std::sqrt(squared_sizes.high()) +
      matrix.rounding() * std::ranges::max(matrix.row_sizes()) * std::sqrt(1.001 * squared_length);
  value.add(residual * residual / (1 - hint.claim.limit));
  value.add(0x1p-49 * static_cast<double>(order) * problem.linear_size);
  return value.high();
}

}  // namespace

double sparse_bound(const ReplyProblem& problem, SparseHint hint, const Threads& threads,
                    TestBudget budget) {
  const std::size_t order = problem.linear.size();
  if (hint.scales.size() != order || hint.solution.size() != order || !(hint.claim.limit < 1))
    return HUGE_VAL;
  for (double& scale : hint.scales) scale = confine(scale, 1e-15, 1e15);
  for (double& entry : hint.solution) entry = confine(entry, -1e30, 1e30);
  const ScaledOperator matrix(problem, hint.scales, threads);
  const double bound = bound_if_claim_holds(problem, hint, matrix);
  return std::isfinite(bound) && passes_chebyshev_test(matrix, hint.claim, budget) ? bound
                                                                                   : HUGE_VAL;
}

}  // namespace nodeveil
