#pragma once

#include <cstddef>

#include "backend.hpp"

namespace nodeveil {

/// Projects a block on the PSD cone by matrix products alone, in single precision, on any back end.
class PolynomialFilter {
 public:
  /// The error is at most about this, times the block's Frobenius norm.
  static constexpr double tolerance = 1e-4;

  PolynomialFilter(Backend& backend, std::size_t max_order);

  void project(std::size_t order, const double* point, double* projected);

 private:
  Backend& backend_;
  Buffer squared_norm_;
  Array<float> sign_;
  Array<float> next_sign_;
  Array<float> factor_;
};

}  // namespace nodeveil
