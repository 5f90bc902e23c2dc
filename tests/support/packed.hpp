#pragma once

#include <Eigen/Core>
#include <random>
#include <vector>

#include "elementwise/packed.hpp"

namespace nodeveil::test {

inline void append_packed(std::vector<double>& values, const Eigen::MatrixXd& matrix) {
  for (Eigen::Index j = 0; j < matrix.cols(); ++j) {
    for (Eigen::Index i = j; i < matrix.rows(); ++i) {
      values.push_back(matrix(i, j) * (i == j ? 1 : root_two));
    }
  }
}

inline Eigen::MatrixXd gaussian(Eigen::Index rows, Eigen::Index columns, std::mt19937& random) {
  std::normal_distribution<double> normal;
  Eigen::MatrixXd matrix(rows, columns);
  for (double& entry : matrix.reshaped()) entry = normal(random);
  return matrix;
}

inline Eigen::Map<const Eigen::VectorXd> as_vector(const std::vector<double>& values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}

}  // namespace nodeveil::test
