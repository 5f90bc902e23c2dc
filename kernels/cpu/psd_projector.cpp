#include "cpu/psd_projector.hpp"

#include <cmath>

#include "cpu/dense.hpp"
#include "cpu/workers.hpp"
#include "elementwise/cone.hpp"

namespace nodeveil {

PsdProjector::PsdProjector(PsdBlock block)
    : order_(block.order),
      side_(block.thin_side == Side::negative ? Side::negative : Side::positive),
      may_turn_(block.thin_side == Side::either),
      matrix_(order_ * order_),
      factor_(order_ * order_),
      eigen_(order_),
      tracker_(order_) {}

void PsdProjector::project(const double* point, double* projected, Accuracy accuracy) {
  unpack(point);
  if (accuracy != Accuracy::exact && tracker_.refine(matrix_.get(), accuracy == Accuracy::early)) {
    set_factor(tracker_.values(), tracker_.top_vectors(tracker_.values().positive_count()));
  } else {
    factor_exactly();
  }
  rebuild(point, projected);
  if (may_turn_ && 2 * rank_ > order_ + 1)
    side_ = side_ == Side::positive ? Side::negative : Side::positive;
}

std::vector<double> PsdProjector::thin_factor() const {
  return {factor_.get(), factor_.get() + order_ * rank_};
}

void PsdProjector::unpack(const double* point) {
  const double sign = side_ == Side::positive ? 1 : -1;
  for (std::size_t j = 0; j < order_; ++j) {
    const double* packed = point + packed_index(order_, j, j);
    double* column = matrix_.get() + j * order_ + j;
    column[0] = sign * packed[0];
    run_range(Blend{sign / root_two, packed, 0, packed, column}, 1, order_ - j);
  }
}

void PsdProjector::factor_exactly() {
  eigen_.decompose(matrix_.get(), order_);
  const std::size_t positive = eigen_.positive_count();
  const bool follow = tracker_.can_follow(positive);
  const std::size_t count = follow ? SubspaceTracker::width_for(positive) : positive;
  const double* vectors = eigen_.top_vectors(count);
  tracker_.restart(vectors, follow ? count : 0);
  set_factor(eigen_, vectors + (count - positive) * order_);
}

void PsdProjector::set_factor(const SymmetricEigen& values, const double* vectors) {
  rank_ = values.positive_count();
  for (std::size_t k = 0; k < rank_; ++k) {
    const double* vector = vectors + k * order_;
    const double root = std::sqrt(values.value_from_top(rank_ - 1 - k));
    run_range(Blend{root, vector, 0, vector, factor_.get() + k * order_}, 0, order_);
  }
}

/// The projection is F F^T from the positive side, or point + F F^T from the negative one.
void PsdProjector::rebuild(const double* point, double* projected) {
  outer_product(factor_.get(), static_cast<Index>(order_), static_cast<Index>(rank_),
                matrix_.get());
  const double kept = side_ == Side::positive ? 0 : 1;
  for (std::size_t j = 0; j < order_; ++j) {
    const std::size_t at = packed_index(order_, j, j);
    const double* column = matrix_.get() + j * order_ + j;
    projected[at] = column[0] + kept * point[at];
    run_range(Blend{root_two, column, kept, point + at, projected + at}, 1, order_ - j);
  }
}

}  // namespace nodeveil
