#pragma once

#include <cstddef>
#include <cstdint>

#include "elementwise/portable.hpp"

namespace nodeveil {

/// One row of a product with a matrix in compressed sparse rows.
struct SparseRow {
  const std::size_t* row_starts;
  const std::uint32_t* indices;
  const double* values;
  const double* input;
  double* output;
  NODEVEIL_PORTABLE void operator()(std::size_t row) const {
    double total = 0;
    for (std::size_t at = row_starts[row]; at < row_starts[row + 1]; ++at) {
      total += values[at] * input[indices[at]];
    }
    output[row] = total;
  }
};

}  // namespace nodeveil
