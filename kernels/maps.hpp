#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

#include "elementwise/spectral.hpp"

// Affine maps as the host describes them. What is behind a shared pointer never changes, so a
// device uploads it once for all the solvers that use it.

namespace nodeveil {

/// Compressed sparse rows.
struct SparseMatrix {
  std::size_t columns = 0;
  std::vector<std::size_t> row_starts{0};
  std::vector<std::uint32_t> indices;
  std::vector<double> values;

  [[nodiscard]] std::size_t rows() const { return row_starts.size() - 1; }
  [[nodiscard]] std::size_t length(std::size_t row) const {
    return row_starts[row + 1] - row_starts[row];
  }
  /// Calls `visit(row, column, value)`, row by row.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t row = 0; row < rows(); ++row) {
      for (std::size_t at = row_starts[row]; at < row_starts[row + 1]; ++at)
        visit(row, indices[at], values[at]);
    }
  }
  [[nodiscard]] SparseMatrix transposed() const;
  [[nodiscard]] std::vector<double> diagonal() const;
  /// The diagonal of A^T A, plus that of a square matrix, which may have no rows.
  [[nodiscard]] std::vector<double> gram_diagonal(const SparseMatrix& added) const;
};

/// A matrix and its transpose, so that neither product scatters.
struct SparseOperator {
  explicit SparseOperator(SparseMatrix matrix);

  /// 1 over each entry of `gram_diagonal`, or 1 where that is 0.
  [[nodiscard]] std::vector<double> inverse_column_norms(const SparseMatrix& added = {}) const;

  SparseMatrix by_row;
  SparseMatrix by_column;
};

struct DenseGraph {
  /// `packed` is the packed adjacency matrix, as 0 or 1.
  DenseGraph(std::size_t nodes, std::vector<std::uint8_t> packed);

  std::vector<std::uint8_t> joined;
  std::vector<double> degrees;
};

struct SparseAffine {
  std::shared_ptr<const SparseOperator> matrix;
  std::vector<double> offset;  ///< Empty for a linear map.
};

struct SpectralAffine {
  std::shared_ptr<const DenseGraph> graph;
  SpectralShape shape;
};

using Affine = std::variant<SparseAffine, SpectralAffine>;

}  // namespace nodeveil
