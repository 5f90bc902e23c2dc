#include "cuda/block_group.cuh"

#include <cmath>
#include <utility>

namespace nodeveil::gpu {
namespace {

struct UnpackBlocks {
  std::size_t order;
  const BlockPlace* places;
  const double* point;
  double* matrices;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::size_t column = at / order;
    const BlockPlace place = places[column / order];
    matrices[at] = place.sign * unpacked(point + place.start, order, at % order, column % order);
  }
};

/// Turns eigenvectors into F, where F F^T is the matrix with its spectrum clipped at 0.
struct ScaleByClippedRoot {
  std::size_t order;
  const double* values;
  double* vectors;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const double value = values[at / order];
    vectors[at] = value > 0 ? sqrt(value) * vectors[at] : 0;
  }
};

/// The projection is F F^T from the positive side, or point + F F^T from the negative one.
struct RebuildBlocks {
  std::size_t order;
  const BlockPlace* places;
  const double* products;
  const double* point;
  double* projected;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::size_t i = at % order;
    const std::size_t j = at / order % order;
    if (i < j) return;
    const BlockPlace place = places[at / order / order];
    const std::size_t row = place.start + packed_index(order, i, j);
    projected[row] = packing_weight(i, j) * products[at] + (place.sign < 0 ? point[row] : 0);
  }
};

}  // namespace

BlockGroup::BlockGroup(const Queue& queue, EigenMethod method, std::size_t order,
                       std::vector<BlockPlace> places)
    : queue_(&queue),
      method_(method),
      order_(order),
      places_(std::move(places)),
      resident_places_(queue.copy_of(places_)),
      factors_(queue.allocate<double>(places_.size() * order * order)),
      values_(queue.allocate<double>(places_.size() * order)),
      info_(queue.allocate<int>(places_.size())) {}

Eigenproblem BlockGroup::eigenproblem() const {
  return {method_, order_, places_.size(), factors_.get(), values_.get(), info_.get()};
}

void BlockGroup::project(Eigensolver& eigensolver, double* products, const double* point,
                         double* projected) {
  const std::size_t entries = places_.size() * order_ * order_;
  queue_->for_each(UnpackBlocks{order_, resident_places_.get(), point, factors_.get()}, entries);
  columns_ = eigensolver.solve(eigenproblem());
  queue_->for_each(ScaleByClippedRoot{order_, values_.get(), factors_.get()},
                   places_.size() * order_ * columns_);
  multiply_factors(products);
  queue_->for_each(RebuildBlocks{order_, resident_places_.get(), products, point, projected},
                   entries);
}

void BlockGroup::multiply_factors(double* products) const {
  const auto n = static_cast<std::int64_t>(order_);
  const auto columns = static_cast<std::int64_t>(columns_);
  const double one = 1;
  const double zero = 0;
  if (columns == 0) {
    queue_->clear(products, order_ * order_);
  } else if (method_ == EigenMethod::batched) {
    check(
        cublasDgemmStridedBatched_64(queue_->blas(), CUBLAS_OP_N, CUBLAS_OP_T, n, n, columns, &one,
                                     factors_.get(), n, n * n, factors_.get(), n, n * n, &zero,
                                     products, n, n * n, static_cast<std::int64_t>(places_.size())),
        "cublasDgemmStridedBatched");
  } else {
    check(cublasDsyrk_64(queue_->blas(), CUBLAS_FILL_MODE_LOWER, CUBLAS_OP_N, n, columns, &one,
                         factors_.get(), n, &zero, products, n),
          "cublasDsyrk");
  }
}

std::vector<double> BlockGroup::thin_factor(std::size_t member) const {
  std::vector<double> values(columns_);
  queue_->download(values_.get() + member * order_, values.data(), columns_ * sizeof(double));
  std::size_t first = columns_;
  while (first > 0 && values[first - 1] > 0) --first;
  std::vector<double> factor((columns_ - first) * order_);
  queue_->download(factors_.get() + (member * order_ + first) * order_, factor.data(),
                   factor.size() * sizeof(double));
  return factor;
}

}  // namespace nodeveil::gpu
