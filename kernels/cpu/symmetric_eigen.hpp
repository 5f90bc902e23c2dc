#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace nodeveil {

/// Memory that is not written to, so that the pages never used are never resident.
class Workspace {
 public:
  explicit Workspace(std::size_t size) : data_(std::allocator<double>().allocate(size), {size}) {}
  [[nodiscard]] double* get() const { return data_.get(); }

 private:
  struct Release {
    std::size_t size;
    void operator()(double* data) const { std::allocator<double>().deallocate(data, size); }
  };
  std::unique_ptr<double, Release> data_;
};

/// All eigenvalues of a symmetric matrix, and only the eigenvectors asked for. Allocates once.
class SymmetricEigen {
 public:
  explicit SymmetricEigen(std::size_t max_order);

  /// Reads and overwrites the lower triangle of a column-major matrix, which must then stay as it
  /// is until `top_vectors`. A matrix that LAPACK fails on is taken as zero.
  void decompose(double* matrix, std::size_t order);

  /// The eigenvalue with `rank` others above it.
  [[nodiscard]] double value_from_top(std::size_t rank) const { return values_[order_ - 1 - rank]; }
  [[nodiscard]] std::size_t positive_count() const;
  /// The vectors of the `count` largest values, in rising order. Call it once a decomposition.
  const double* top_vectors(std::size_t count);

 private:
  double* reflectors_ = nullptr;
  std::size_t order_ = 0;
  std::vector<double> values_;
  std::vector<double> off_diagonal_;
  std::vector<double> reflector_scales_;
  std::vector<int> integer_work_;
  std::size_t work_size_;
  Workspace work_;
  Workspace vectors_;
};

}  // namespace nodeveil
