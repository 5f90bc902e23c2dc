// Let M be -weights with any diagonal m, and b = linear + diag(weights) + m. As diag W = w, the
// objective is b . w - <M, W>. If M = L L^T and v = |L^-1 b / 2|^2, then N = [[M, -b/2], [-b/2, v]]
// is PSD, so <N, moments> >= 0, and the objective is at most v.
//
// In floating point, Cholesky and the triangular solve factor N + E exactly, where |E_ij| is below
// (n + 8) 2^-51 sqrt(N_ii N_jj): four times the standard bound. No moment exceeds 1 in size, so E
// adds at most that multiple of (sum sqrt(N_ii))^2.

#include "score/moment_bound.hpp"

#include <lapacke.h>

#include <cmath>
#include <limits>

#include "cpu/dense.hpp"
#include "score/bounded_sum.hpp"
#include "score/shift_search.hpp"

namespace nodeveil {

double moment_bound(Eigen::MatrixXd weights, const Eigen::VectorXd& linear,
                    const std::vector<double>& diagonal, std::size_t search_steps) {
  const Index order = weights.rows();
  const blasint n = blas_size(order);
  const Eigen::VectorXd own = linear + weights.diagonal();
  Eigen::MatrixXd& matrix = weights;
  matrix.triangularView<Eigen::Lower>() *= -1;
  for (Index i = 0; i < order; ++i) {
    matrix(i, i) = confine(diagonal.at(static_cast<std::size_t>(i)), 0, 1e12);
  }

  Shift shift = search_shift(matrix, own + matrix.diagonal(), search_steps);
  Eigen::MatrixXd factor(order, order);
  for (int attempt = 0; attempt < 64; ++attempt, shift.back_off()) {
    const Eigen::VectorXd shifted = matrix.diagonal().array() + shift.value;
    factor.triangularView<Eigen::Lower>() = matrix;
    factor.diagonal() = shifted;
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, factor.data(), n) != 0) continue;
    Eigen::VectorXd solved = (own + shifted) / 2;
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, factor.data(), n,
                solved.data(), 1);
    const double corner = solved.squaredNorm();
    const double roots = shifted.cwiseSqrt().sum() + std::sqrt(corner);
    // The last two terms cover the rounding of b, and underflow.
    const double size = roots * roots + own.lpNorm<1>() + 1;
    const double bound = corner + static_cast<double>(order + 8) * 0x1p-51 * size;
    if (std::isfinite(bound)) return bound;
  }
  return std::numeric_limits<double>::infinity();
}

}  // namespace nodeveil
