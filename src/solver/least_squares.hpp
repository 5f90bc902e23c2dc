#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/problem.hpp"

namespace nodeveil {

/// ADMM's linear step. It is exact if the problem has an inverse or a factor of its Gram matrix.
/// Otherwise it is by warm-started conjugate gradients with the column norms as preconditioner.
class LeastSquares {
 public:
  LeastSquares(Backend& backend, const Problem& problem);

  AffineMap& map() { return *map_; }

  /// Moves `variables` by about argmin cost_scale objective(variables + d) + |A d - misfit|^2 / 2,
  /// and `image` by A d. Overwrites `misfit`. The number of steps is fixed beforehand, so nothing
  /// waits.
  void descend(Quotient cost_scale, double* misfit, double* variables, double* image, bool measure);

  /// Sets the number of steps from how far the last measured descent got.
  void adapt_steps(std::uint64_t iterations);

 private:
  Backend& backend_;
  std::unique_ptr<AffineMap> map_;
  std::unique_ptr<AffineMap> inverse_gram_;
  std::unique_ptr<AffineMap> quadratic_;  // u -> P u + cost
  std::shared_ptr<const GramFactor> gram_factor_;
  std::vector<double> on_host_;
  std::size_t rows_;
  std::size_t columns_;
  Buffer cost_;  // With a P, it holds the latest product with that.
  Buffer preconditioner_;
  Buffer residual_;
  Buffer direction_;
  Buffer curvature_;
  Buffer scalars_;
  int steps_;
};

}  // namespace nodeveil
