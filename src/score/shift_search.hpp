#pragma once

#include <Eigen/Core>

namespace nodeveil {

struct Shift {
  double value = 0;
  double doubt = 0;

  /// For when the shifted matrix turns out not to be positive definite.
  void back_off() {
    value += doubt;
    doubt *= 4;
  }
};

/// Estimates the s that minimises (b + s 1)^T (M + s I)^-1 (b + s 1) with M + s I positive
/// definite, from the lower triangle of M and a few Lanczos steps. The result is not trusted.
Shift search_shift(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& border, std::size_t steps);

}  // namespace nodeveil
