// The projection is (A + sign(A) A) / 2. Over its Frobenius norm, A has its spectrum in [-1, 1],
// and a chain of odd cubics p(x) = x (a - b x^2) drives that towards +-1.
//
// q(y) = (3 y - y^3) / 2 peaks at q(1) = 1. Take p(x) = q(s x) on [l, 1]. Its least value is at an
// end, and is largest when q(s l) = q(s), which gives s^2 = 3 / (1 + l + l^2). Then p maps [l, 1]
// into [p(l), 1], and the next step starts from l = p(l).

#include "polynomial_filter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace nodeveil {
namespace {

// Eigenvalues nearer to 0 than this, over the norm, are clipped only in part.
constexpr double resolved = 1e-4;
// The best cubic for a tiny l sends 1 almost to 0, where rounding would swamp its eigenvector.
constexpr double least_balanced = 0.1;
constexpr double settled = 1 - 1e-5;

}  // namespace

PolynomialFilter::PolynomialFilter(Backend& backend, std::size_t max_order)
    : backend_(backend),
      squared_norm_(backend.allocate(1)),
      sign_(backend.allocate<float>(max_order * max_order)),
      next_sign_(backend.allocate<float>(max_order * max_order)),
      factor_(backend.allocate<float>(max_order * max_order)) {}

void PolynomialFilter::project(std::size_t order, const double* point, double* projected) {
  const std::size_t entries = order * order;
  backend_.sum(SquaredNorm{point}, packed_size(order), squared_norm_.get());
  backend_.run(UnpackNormalised{order, squared_norm_.get(), point, sign_.get()}, entries);
  for (double low = resolved; low < settled;) {
    const double balanced = std::max(low, least_balanced);
    const double stretch = std::sqrt(3 / (1 + balanced + balanced * balanced));
    const double linear = 1.5 * stretch;
    const double cubic = 0.5 * stretch * stretch * stretch;
    // X^T X, and not X X, keeps the steps stable once rounding has made X unsymmetric.
    backend_.multiply(order, static_cast<float>(-cubic), true, sign_.get(), sign_.get(),
                      factor_.get());
    backend_.run(AddToDiagonal{order, static_cast<float>(linear), factor_.get()}, order);
    backend_.multiply(order, 1, false, sign_.get(), factor_.get(), next_sign_.get());
    std::swap(sign_, next_sign_);
    low *= linear - cubic * low * low;
  }
  backend_.run(UnpackNormalised{order, squared_norm_.get(), point, factor_.get()}, entries);
  backend_.multiply(order, 1, true, sign_.get(), factor_.get(), next_sign_.get());
  backend_.run(PackPositivePart{order, squared_norm_.get(), next_sign_.get(), point, projected},
               entries);
}

}  // namespace nodeveil
