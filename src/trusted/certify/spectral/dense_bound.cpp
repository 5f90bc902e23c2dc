// 1. If M = L L^T and v = |L^-1 b|^2, then N = [[M, -b], [-b, v]] is PSD. So <N, moments> >= 0,
//    which says that the objective is at most v.
// 2. In floating point, Cholesky and the triangular solve factor N + E exactly, where |E_ij| is
//    below (n + 8) 2^-51 sqrt(N_ii N_jj): four times the standard bound. No moment exceeds 1 in
//    size, so E adds at most that multiple of (sum sqrt(N_ii))^2.
// 3. No row is longer than 1. So an entry of C is computed to within (rank + 16) 2^-52 of
//    (A_ij + density) times the sum of the weights' sizes.

#include <cblas.h>
#include <lapacke.h>

#include "trusted/certify/bounded_sum.hpp"
#include "trusted/certify/spectral/reply_problem.hpp"
#include "trusted/threads.hpp"

namespace nodeveil {
namespace {

/// Step 3, and the rounding of the linear part.
double entry_rounding(const ReplyProblem& problem) {
  const auto nodes = static_cast<double>(problem.graph.nodes());
  double weights = 0;
  for (const ReplyProblem::Term term : problem.terms) weights += std::abs(term.weight);
  const double entries =
      2 * static_cast<double>(problem.graph.edges()) + problem.density * nodes * nodes;
  return static_cast<double>(problem.rank() + 16) * 0x1p-52 *
         (weights * entries + nodes * problem.linear_size);
}

}  // namespace

Eigen::MatrixXd negated_triangle(const ReplyProblem& problem) {
  const SerialBlas serial_blas;
  const Adjacency& graph = problem.graph;
  const auto order = static_cast<Eigen::Index>(graph.nodes());
  const auto n = static_cast<blasint>(order);
  Eigen::MatrixXd matrix(order, order);
  matrix.triangularView<Eigen::Lower>().setZero();
  for (const ReplyProblem::Term term : problem.terms) {
    const auto rank = static_cast<blasint>(term.pair->rank());

    const double* rows = term.pair->row(0).data();
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, n, rank, -term.weight, rows, rank, 1,
                matrix.data(), n);
  }
  Eigen::VectorXd centred(order);
  for (Eigen::Index j = 0; j < order; ++j) {
    centred.setConstant(-problem.density);
    if (j < graph.stored()) {
      for (const Node i : graph.neighbours(static_cast<Node>(j))) centred[i] = 1 - problem.density;
    }
    centred[j] = 0;
    matrix.col(j).tail(order - j).array() *= centred.tail(order - j).array();
  }
  return matrix;
}

double dense_bound(const ReplyProblem& problem, const DenseHint& hint) {
  if (hint.diagonal.size() != problem.linear.size()) return HUGE_VAL;
  const SerialBlas serial_blas;
  const Eigen::MatrixXd matrix = negated_triangle(problem);
  const Eigen::Index order = matrix.rows();
  const auto n = static_cast<blasint>(order);
  const Eigen::Map<const Eigen::VectorXd> linear(problem.linear.data(), order);
  Eigen::MatrixXd factor(order, order);
  for (const double shift : hint.shifts) {
    Eigen::VectorXd diagonal(order);
    for (Eigen::Index i = 0; i < order; ++i)
      diagonal[i] = confine(hint.diagonal[static_cast<std::size_t>(i)] + shift, 0, 1e15);
    factor.triangularView<Eigen::Lower>() = matrix;
    factor.diagonal() = diagonal;
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, factor.data(), n) != 0) continue;
    Eigen::VectorXd solved = (linear + diagonal) / 2;
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, factor.data(), n,
                solved.data(), 1);
    const double corner = solved.squaredNorm();
    const double roots = diagonal.cwiseSqrt().sum() + std::sqrt(corner);
    // The last two terms cover the rounding of b, and underflow.
    const double size = roots * roots + linear.lpNorm<1>() + 1;
    const double bound =
        corner + static_cast<double>(order + 8) * 0x1p-51 * size + entry_rounding(problem);
    if (std::isfinite(bound)) return bound;
  }
  return HUGE_VAL;
}

}  // namespace nodeveil
