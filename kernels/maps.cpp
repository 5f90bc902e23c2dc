#include "maps.hpp"

#include <numeric>
#include <utility>

namespace nodeveil {
namespace {

SparseMatrix transposed(const SparseMatrix& matrix) {
  SparseMatrix result{matrix.rows(), std::vector<std::size_t>(matrix.columns + 1),
                      std::vector<std::uint32_t>(matrix.indices.size()),
                      std::vector<double>(matrix.values.size())};
  for (const std::uint32_t column : matrix.indices) ++result.row_starts[column];
  std::partial_sum(result.row_starts.begin(), result.row_starts.end(), result.row_starts.begin());
  for (std::size_t row = result.columns; row-- > 0;) {
    for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at) {
      const std::size_t slot = --result.row_starts[matrix.indices[at]];
      result.indices[slot] = static_cast<std::uint32_t>(row);
      result.values[slot] = matrix.values[at];
    }
  }
  return result;
}

}  // namespace

SparseOperator::SparseOperator(SparseMatrix matrix)
    : by_row(std::move(matrix)), by_column(transposed(by_row)) {}

std::vector<double> SparseOperator::inverse_column_norms() const {
  std::vector<double> inverses(by_row.columns);
  for (std::size_t column = 0; column < inverses.size(); ++column) {
    const double* first = by_column.values.data() + by_column.row_starts[column];
    const double* end = by_column.values.data() + by_column.row_starts[column + 1];
    const double norm = std::inner_product(first, end, first, 0.0);
    inverses[column] = norm > 0 ? 1 / norm : 1;
  }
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
