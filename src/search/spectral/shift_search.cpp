#include "search/spectral/shift_search.hpp"

#include <lapacke.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "cpu/dense.hpp"
#include "trusted/certify/bounded_sum.hpp"

namespace nodeveil {
namespace {

Eigen::VectorXd times(const Eigen::MatrixXd& lower, const double* vector) {
  const blasint n = blas_size(lower.rows());
  Eigen::VectorXd product = Eigen::VectorXd::Zero(n);
  cblas_dsymv(CblasColMajor, CblasLower, n, 1, lower.data(), n, vector, 1, 0, product.data(), 1);
  return product;
}

/// The spectrum as one vector sees it.
struct Quadrature {
  Eigen::VectorXd values;   // Rising.
  Eigen::VectorXd weights;  // They add up to the vector's squared norm.
  double lowest_residual = 0;
};

Quadrature lanczos(const Eigen::MatrixXd& lower, const Eigen::VectorXd& start, Index max_steps) {
  Eigen::MatrixXd basis(lower.rows(), max_steps);
  Eigen::VectorXd diagonal(max_steps);
  Eigen::VectorXd off_diagonal(max_steps);
  Eigen::VectorXd overlaps = Eigen::VectorXd::Zero(max_steps);
  Eigen::VectorXd next = start;
  Index steps = 0;
  do {
    basis.col(steps) = next.normalized();
    next = times(lower, basis.col(steps).data());
    diagonal[steps] = next.dot(basis.col(steps));
    for (int pass = 0; pass < 2; ++pass) {
      const auto seen = basis.leftCols(steps + 1);
      multiply_vector(1, CblasTrans, seen, next.data(), 0, overlaps.data());
      multiply_vector(-1, CblasNoTrans, seen, overlaps.data(), 1, next.data());
    }
    off_diagonal[steps] = next.norm();
  } while (off_diagonal[steps++] > 1e-10 && steps < max_steps);

  const double last_coupling = off_diagonal[steps - 1];
  Eigen::MatrixXd vectors = Eigen::MatrixXd::Identity(steps, steps);
  LAPACKE_dstevd(LAPACK_COL_MAJOR, 'V', blas_size(steps), diagonal.data(), off_diagonal.data(),
                 vectors.data(), blas_size(steps));
  return {diagonal.head(steps), start.squaredNorm() * vectors.row(0).transpose().cwiseAbs2(),
          std::abs(last_coupling * vectors(steps - 1, 0))};
}

}  // namespace

// With r = 2 b - M 1, four times the bound is n s + r^T (M + s I)^-1 r plus a constant. It is
// convex, and its slope is n - |(M + s I)^-1 r|^2.
DenseHint dense_hint(const ReplyProblem& problem, std::vector<double> diagonal, std::size_t steps) {
  Eigen::MatrixXd matrix = negated_triangle(problem);
  const Index order = matrix.rows();
  diagonal.resize(problem.linear.size());
  for (double& price : diagonal) price = confine(price, 0, 1e12);
  matrix.diagonal() = Eigen::Map<const Eigen::VectorXd>(diagonal.data(), order);
  const Eigen::VectorXd border =
      Eigen::Map<const Eigen::VectorXd>(problem.linear.data(), order) + matrix.diagonal();
  const Index max_steps = std::clamp<Index>(static_cast<Index>(steps), 1, order);
  const Eigen::VectorXd ones = Eigen::VectorXd::Ones(order);
  const Quadrature seen = lanczos(matrix, border - times(matrix, ones.data()), max_steps);

  // Near the optimum r is orthogonal to the lowest eigenvectors, so they need their own search.
  std::minstd_rand random;  // Any generic start will do.
  Eigen::VectorXd generic(order);
  for (double& entry : generic) entry = static_cast<double>(random()) * 0x1p-30 - 1;
  const Quadrature any = lanczos(matrix, generic, max_steps);
  const double doubt = 1e-9 + any.lowest_residual * 0.25;

  double low = doubt - std::min(any.values[0], seen.values[0]);
  double high = low + std::sqrt(seen.weights.sum() / static_cast<double>(order));
  for (int step = 0; step < 50; ++step) {
    const double middle = (low + high) / 2;
    const double norm = (seen.weights.array() / (seen.values.array() + middle).square()).sum();
    (norm > static_cast<double>(order) ? low : high) = middle;
  }
  DenseHint hint{std::move(diagonal), {high}};
  while (hint.shifts.size() < 64)
    hint.shifts.push_back(hint.shifts.back() +
                          std::ldexp(doubt, 2 * static_cast<int>(hint.shifts.size()) - 1));
  return hint;
}

}  // namespace nodeveil
