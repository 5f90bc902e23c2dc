#include "search/spectral/shift_search.hpp"

#include <lapacke.h>

#include <algorithm>
#include <cmath>

#include "cpu/cpu_backend.hpp"
#include "cpu/dense.hpp"
#include "solver/low_rank/krylov.hpp"
#include "trusted/certify/bounded_sum.hpp"

namespace nodeveil {
namespace {

/// The spectrum as one vector sees it.
struct Quadrature {
  Eigen::VectorXd values;   // Rising.
  Eigen::VectorXd weights;  // They add up to the vector's squared norm.
  double lowest_residual = 0;
};

Quadrature quadrature_of(Tridiagonal matrix) {
  const auto steps = static_cast<Index>(matrix.diagonal.size());
  const double length = matrix.beside.front();
  const double last_coupling = matrix.beside.back();
  Eigen::MatrixXd vectors = Eigen::MatrixXd::Identity(steps, steps);
  LAPACKE_dstevd(LAPACK_COL_MAJOR, 'V', blas_size(steps), matrix.diagonal.data(), &matrix.beside[1],
                 vectors.data(), blas_size(steps));
  return {Eigen::Map<const Eigen::VectorXd>(matrix.diagonal.data(), steps),
          length * length * vectors.row(0).transpose().cwiseAbs2(),
          std::abs(last_coupling * vectors(steps - 1, 0))};
}

}  // namespace

// With r = 2 b - M 1, four times the bound is n s + r^T (M + s I)^-1 r plus a constant. It is
// convex, and its slope is n - |(M + s I)^-1 r|^2.
DenseHint dense_hint(const ReplyProblem& problem, std::vector<double> diagonal, std::size_t steps) {
  Eigen::MatrixXd matrix = negated_triangle(problem);
  const Index order = matrix.rows();
  diagonal.resize(problem.linear.size());
  for (double& multiplier : diagonal) multiplier = confine(multiplier, 0, 1e12);
  matrix.diagonal() = Eigen::Map<const Eigen::VectorXd>(diagonal.data(), order);
  const Krylov::Product product = [&](const double* vector, double* image) {
    const blasint n = blas_size(order);
    cblas_dsymv(CblasColMajor, CblasLower, n, 1, matrix.data(), n, vector, 1, 0, image, 1);
  };
  const auto host = make_cpu_backend(1);
  Krylov krylov(*host, diagonal.size());
  std::fill_n(krylov.scales(), order, 1);
  product(krylov.scales(), krylov.target());
  for (std::size_t node = 0; node < diagonal.size(); ++node)
    krylov.target()[node] = problem.linear[node] + diagonal[node] - krylov.target()[node];
  const auto seen_from = [&](std::optional<std::uint64_t> seed) {
    krylov.start_lanczos(seed);
    return quadrature_of(
        krylov.lanczos(product, std::clamp<std::size_t>(steps, 1, 2 * diagonal.size())));
  };
  const Quadrature seen = seen_from(std::nullopt);
  // Near the optimum r is orthogonal to the lowest eigenvectors, so they need their own search.
  const Quadrature any = seen_from(steps);
  const double doubt = 0x1p-30 + any.lowest_residual / 4;

  constexpr int digits = std::numeric_limits<double>::digits;
  double low = doubt - std::min(any.values[0], seen.values[0]);
  double high = low + std::sqrt(seen.weights.sum() / static_cast<double>(order));
  for (int step = 0; step < digits; ++step) {
    const double middle = (low + high) / 2;
    const double norm = (seen.weights.array() / (seen.values.array() + middle).square()).sum();
    (norm > static_cast<double>(order) ? low : high) = middle;
  }
  DenseHint hint{std::move(diagonal), {high}};
  for (int step = 0; step < digits; ++step)
    hint.shifts.push_back(hint.shifts.back() + std::ldexp(doubt, 2 * step + 1));
  return hint;
}

}  // namespace nodeveil
