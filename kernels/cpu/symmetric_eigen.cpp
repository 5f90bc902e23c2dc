#include "cpu/symmetric_eigen.hpp"

#include <lapacke.h>

#include <algorithm>
#include <cmath>

namespace nodeveil {

SymmetricEigen::SymmetricEigen(std::size_t max_order)
    : values_(max_order),
      off_diagonal_(max_order),
      reflector_scales_(max_order),
      integer_work_(5 * max_order + 3),
      // What dstedc needs, and room for the blocked forms of the other two steps.
      work_size_(max_order * max_order + 68 * max_order + 4200),
      work_(work_size_),
      vectors_(max_order * max_order) {}

void SymmetricEigen::decompose(double* matrix, std::size_t order) {
  reflectors_ = matrix;
  order_ = order;
  const auto n = static_cast<lapack_int>(order);
  const auto work_size = static_cast<lapack_int>(work_size_);
  const auto finite = [](double value) { return std::isfinite(value); };
  const bool solved =
      LAPACKE_dsytrd_work(LAPACK_COL_MAJOR, 'L', n, matrix, n, values_.data(), off_diagonal_.data(),
                          reflector_scales_.data(), work_.get(), work_size) == 0 &&
      std::all_of(values_.begin(), values_.begin() + n, finite) &&
      std::all_of(off_diagonal_.begin(), off_diagonal_.begin() + n - 1, finite) &&
      LAPACKE_dstedc_work(LAPACK_COL_MAJOR, 'I', n, values_.data(), off_diagonal_.data(),
                          vectors_.get(), n, work_.get(), work_size, integer_work_.data(),
                          static_cast<lapack_int>(integer_work_.size())) == 0;
  if (solved) return;
  // An error here would depend on the data. A wrong projection only costs iterations.
  std::fill(values_.begin(), values_.end(), 0.0);
  std::fill(reflector_scales_.begin(), reflector_scales_.end(), 0.0);
  std::fill_n(matrix, order * order, 0.0);
  LAPACKE_dlaset_work(LAPACK_COL_MAJOR, 'A', n, n, 0, 1, vectors_.get(), n);
}

std::size_t SymmetricEigen::positive_count() const {
  std::size_t count = 0;
  while (count < order_ && value_from_top(count) > 0) ++count;
  return count;
}

const double* SymmetricEigen::top_vectors(std::size_t count) {
  const auto n = static_cast<lapack_int>(order_);
  double* top = vectors_.get() + (order_ - count) * order_;
  LAPACKE_dormtr_work(LAPACK_COL_MAJOR, 'L', 'L', 'N', n, static_cast<lapack_int>(count),
                      reflectors_, n, reflector_scales_.data(), top, n, work_.get(),
                      static_cast<lapack_int>(work_size_));
  return top;
}

}  // namespace nodeveil
