#pragma once

#include <vector>

#include "backend.hpp"
#include "cpu/subspace_tracker.hpp"
#include "cpu/symmetric_eigen.hpp"

namespace nodeveil {

/// Projects one packed block on the PSD cone, from the thin side of its spectrum alone.
class PsdProjector {
 public:
  explicit PsdProjector(PsdBlock block);

  void project(const double* point, double* projected, Accuracy accuracy);
  [[nodiscard]] std::vector<double> thin_factor() const;

 private:
  void unpack(const double* point);
  void factor_exactly();
  void set_factor(const SymmetricEigen& values, const double* vectors);
  void rebuild(const double* point, double* projected);

  std::size_t order_;
  Side side_;
  bool may_turn_;
  Workspace matrix_;  // Signed so that the thin side is the positive one.
  Workspace factor_;
  std::size_t rank_ = 0;
  SymmetricEigen eigen_;
  SubspaceTracker tracker_;
};

}  // namespace nodeveil
