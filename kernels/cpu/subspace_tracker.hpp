#pragma once

#include <cstddef>
#include <random>
#include <vector>

#include "cpu/symmetric_eigen.hpp"

namespace nodeveil {

/// Follows the positive eigenpairs of a slowly changing symmetric matrix, when they are few.
/// Each call refines the last call's vectors by one block Krylov step, in O(order^2 rank).
class SubspaceTracker {
 public:
  explicit SubspaceTracker(std::size_t order);

  /// How many vectors to follow for this many positive values: the spare ones catch new arrivals.
  static std::size_t width_for(std::size_t positive);
  [[nodiscard]] bool can_follow(std::size_t positive) const;

  /// Starts again from `count` orthonormal vectors. With none, `refine` declines.
  void restart(const double* vectors, std::size_t count);
  /// Reads the lower triangle. Returns false if the positive values are too many to follow.
  bool refine(const double* matrix, bool roughly);

  [[nodiscard]] const SymmetricEigen& values() const { return ritz_; }
  /// The vectors of the `count` largest values, in rising order.
  [[nodiscard]] const double* top_vectors(std::size_t count) const;

 private:
  void start_at_random();
  bool krylov_step(const double* matrix, std::size_t krylov_depth);
  std::size_t orthonormalise(std::size_t first, std::size_t count);

  std::size_t order_;
  std::size_t max_width_;
  std::size_t width_ = 0;
  bool started_ = false;
  Workspace basis_;
  Workspace image_;
  Workspace small_;
  std::vector<double> pivot_work_;
  std::vector<int> pivots_;
  SymmetricEigen ritz_;
};

}  // namespace nodeveil
