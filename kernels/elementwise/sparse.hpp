#pragma once

#include <cstddef>
#include <cstdint>

#include "elementwise/portable.hpp"

namespace nodeveil {

/// A matrix in compressed sparse rows.
struct SparseView {
  const std::size_t* row_starts;
  const std::uint32_t* indices;
  const double* values;

  NODEVEIL_PORTABLE std::size_t length(std::size_t row) const {
    return row_starts[row + 1] - row_starts[row];
  }
  /// The product with `input` of every `stride`-th entry of a row, from its `first`.
  NODEVEIL_PORTABLE double dot(std::size_t row, const double* input, std::size_t first = 0,
                               std::size_t stride = 1) const {
    double total = 0;
    for (std::size_t at = row_starts[row] + first; at < row_starts[row + 1]; at += stride) {
      total += values[at] * input[indices[at]];
    }
    return total;
  }
};

struct SparseRow {
  SparseView matrix;
  const double* input;
  double* output;
  NODEVEIL_PORTABLE void operator()(std::size_t row) const { output[row] = matrix.dot(row, input); }
};

}  // namespace nodeveil
