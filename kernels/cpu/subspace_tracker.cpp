#include "cpu/subspace_tracker.hpp"

#include <lapacke.h>

#include <algorithm>
#include <utility>

#include "cpu/dense.hpp"

namespace nodeveil {
namespace {

constexpr std::size_t max_depth = 3;
constexpr int first_steps = 6;
constexpr std::size_t spare_vectors = 6;

Index index(std::size_t size) { return static_cast<Index>(size); }

}  // namespace

SubspaceTracker::SubspaceTracker(std::size_t order)
    : order_(order),
      // Beyond this width a full decomposition is faster.
      max_width_(order / 4),
      basis_(order * max_depth * max_width_),
      image_(order * max_depth * max_width_),
      small_(max_depth * max_width_ * max_depth * max_width_),
      pivot_work_(2 * max_width_),
      pivots_(max_width_),
      ritz_(max_depth * max_width_) {}

std::size_t SubspaceTracker::width_for(std::size_t positive) {
  return positive + positive / 8 + spare_vectors;
}

bool SubspaceTracker::can_follow(std::size_t positive) const {
  return width_for(positive) <= max_width_;
}

void SubspaceTracker::restart(const double* vectors, std::size_t count) {
  started_ = true;
  width_ = count;
  std::copy_n(vectors, order_ * count, basis_.get());
}

bool SubspaceTracker::refine(const double* matrix, bool roughly) {
  int steps = 1;
  if (!std::exchange(started_, true) && can_follow(0)) {
    start_at_random();
    steps = first_steps;
  }
  while (width_ > 0 && steps-- > 0) {
    const std::size_t followed = width_;
    if (!krylov_step(matrix, roughly ? max_depth - 1 : max_depth)) width_ = 0;
    // With no spare vector left, more positive values may lie outside the subspace.
    if (ritz_.positive_count() >= followed && width_ > followed) steps = std::max(steps, 1);
  }
  return width_ > 0;
}

void SubspaceTracker::start_at_random() {
  std::minstd_rand random;  // Any generic start will do.
  const std::size_t count = std::min(4 * spare_vectors, max_width_);
  std::generate_n(basis_.get(), order_ * count,
                  [&] { return static_cast<double>(random()) * 0x1p-30 - 1; });
  width_ = orthonormalise(0, count);
}

bool SubspaceTracker::krylov_step(const double* matrix, std::size_t krylov_depth) {
  const blasint n = blas_size(index(order_));
  MatrixView basis(basis_.get(), n, index(max_depth * max_width_));
  MatrixView image(image_.get(), n, basis.cols());
  std::size_t size = 0;
  std::size_t block = width_;
  for (std::size_t depth = 1; block > 0; ++depth) {
    cblas_dsymm(CblasColMajor, CblasLeft, CblasLower, n, blas_size(index(block)), 1, matrix, n,
                basis.col(index(size)).data(), n, 0, image.col(index(size)).data(), n);
    size += block;
    if (depth == krylov_depth) break;
    basis.middleCols(index(size), index(block)) =
        image.middleCols(index(size - block), index(block));
    block = orthonormalise(size, block);
  }

  // Rayleigh-Ritz: the best vectors within the Krylov space.
  MatrixView compressed(small_.get(), index(size), index(size));
  multiply(1, CblasTrans, basis.leftCols(index(size)), image.leftCols(index(size)), 0, compressed);
  ritz_.decompose(compressed.data(), size);
  if (!can_follow(ritz_.positive_count())) return false;
  width_ = std::min(width_for(ritz_.positive_count()), size);
  const ConstMatrixView rotation(ritz_.top_vectors(width_), index(size), index(width_));
  multiply(1, CblasNoTrans, basis.leftCols(index(size)), rotation, 0,
           image.leftCols(index(width_)));
  std::swap(basis_, image_);
  return true;
}

/// Makes `count` columns orthonormal, to each other and to the `first` before them, by pivoted
/// Cholesky. Returns how many are left once those that add nothing are dropped.
std::size_t SubspaceTracker::orthonormalise(std::size_t first, std::size_t count) {
  const blasint n = blas_size(index(order_));
  const ConstMatrixView earlier(basis_.get(), n, index(first));
  // The second pass removes the rounding errors that the first one amplifies.
  for (int pass = 0; pass < 2 && count > 0; ++pass) {
    const blasint width = blas_size(index(count));
    MatrixView block(basis_.get() + first * order_, n, width);
    const double negligible = 1e-12 * block.colwise().squaredNorm().maxCoeff();
    if (first > 0) {
      MatrixView overlap(small_.get(), index(first), width);
      multiply(1, CblasTrans, earlier, block, 0, overlap);
      multiply(-1, CblasNoTrans, earlier, overlap, 1, block);
    }
    MatrixView gram(small_.get(), width, width);
    multiply(1, CblasTrans, block, block, 0, gram);
    if (!(gram.diagonal().maxCoeff() > negligible)) return 0;
    lapack_int rank = 0;
    LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'U', width, gram.data(), width, pivots_.data(), &rank,
                        negligible, pivot_work_.data());
    LAPACKE_dlapmt_work(LAPACK_COL_MAJOR, 1, n, width, block.data(), n, pivots_.data());
    cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, n, rank, 1,
                gram.data(), width, block.data(), n);
    count = static_cast<std::size_t>(rank);
  }
  return count;
}

const double* SubspaceTracker::top_vectors(std::size_t count) const {
  return basis_.get() + (width_ - count) * order_;
}

}  // namespace nodeveil
