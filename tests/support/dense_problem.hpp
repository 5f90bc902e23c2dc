#pragma once

#include <Eigen/Core>
#include <vector>

#include "nodeveil/conic.hpp"

namespace nodeveil::test {

/// A dense matrix, as the arrays that `ConicSolver` takes.
struct DenseColumns {
  explicit DenseColumns(const Eigen::MatrixXd& matrix)
      : values(matrix.data(), matrix.data() + matrix.size()) {
    for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
      for (std::uint32_t row = 0; row < matrix.rows(); ++row) rows.push_back(row);
      starts.push_back(rows.size());
    }
  }
  [[nodiscard]] SparseColumns view() const { return {starts, rows, values}; }

  std::vector<std::uint64_t> starts{0};
  std::vector<std::uint32_t> rows;
  std::vector<double> values;
};

inline ConicSolver dense_solver(const Eigen::MatrixXd& matrix, const std::vector<double>& constants,
                                const std::vector<double>& costs, const ConeSizes& cones) {
  return {DenseColumns(matrix).view(), constants, costs, cones};
}

}  // namespace nodeveil::test
