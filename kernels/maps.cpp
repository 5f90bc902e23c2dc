#include "maps.hpp"

#include <numeric>
#include <utility>

namespace nodeveil {

SparseMatrix SparseMatrix::transposed() const {
  SparseMatrix result{rows(), std::vector<std::size_t>(columns + 1),
                      std::vector<std::uint32_t>(indices.size()),
                      std::vector<double>(values.size())};
  for (const std::uint32_t column : indices) ++result.row_starts[column];
  std::partial_sum(result.row_starts.begin(), result.row_starts.end(), result.row_starts.begin());
  for (std::size_t row = result.columns; row-- > 0;) {
    for (std::size_t at = row_starts[row]; at < row_starts[row + 1]; ++at) {
      const std::size_t slot = --result.row_starts[indices[at]];
      result.indices[slot] = static_cast<std::uint32_t>(row);
      result.values[slot] = values[at];
    }
  }
  return result;
}

std::vector<double> SparseMatrix::diagonal() const {
  return SparseMatrix{columns, {0}, {}, {}}.gram_diagonal(*this);
}

std::vector<double> SparseMatrix::gram_diagonal(const SparseMatrix& added) const {
  std::vector<double> diagonal(columns);
  for_each(
      [&](std::size_t, std::size_t column, double value) { diagonal[column] += value * value; });
  added.for_each([&](std::size_t row, std::size_t column, double value) {
    if (row == column) diagonal[column] += value;
  });
  return diagonal;
}

SparseOperator::SparseOperator(SparseMatrix matrix)
    : by_row(std::move(matrix)), by_column(by_row.transposed()) {}

std::vector<double> SparseOperator::inverse_column_norms(const SparseMatrix& added) const {
  std::vector<double> inverses = by_row.gram_diagonal(added);
  for (double& entry : inverses) entry = entry > 0 ? 1 / entry : 1;
  return inverses;
}

DenseGraph::DenseGraph(std::size_t nodes, std::vector<std::uint8_t> packed)
    : joined(std::move(packed)), degrees(nodes) {
  for (std::size_t j = 0; j < nodes; ++j) {
    for (std::size_t i = j + 1; i < nodes; ++i) {
      degrees[i] += joined[packed_index(nodes, i, j)];
      degrees[j] += joined[packed_index(nodes, i, j)];
    }
  }
}

}  // namespace nodeveil
