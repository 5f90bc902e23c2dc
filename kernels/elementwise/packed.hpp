#pragma once

#include <cstddef>

#include "elementwise/portable.hpp"

// A symmetric matrix is packed as its lower triangle, column by column. Entries off the diagonal
// are multiplied by sqrt(2), so that the plain dot product is the Frobenius one.

namespace nodeveil {

inline constexpr double root_two = 1.4142135623730951;

NODEVEIL_PORTABLE constexpr std::size_t packed_size(std::size_t order) {
  return order * (order + 1) / 2;
}

/// Needs row >= column.
NODEVEIL_PORTABLE constexpr std::size_t packed_index(std::size_t order, std::size_t row,
                                                     std::size_t column) {
  return column * order - column * (column + 1) / 2 + row;
}

NODEVEIL_PORTABLE constexpr double packing_weight(std::size_t row, std::size_t column) {
  return row == column ? 1 : root_two;
}

/// Any entry of a packed matrix.
NODEVEIL_PORTABLE constexpr double unpacked(const double* packed, std::size_t order, std::size_t i,
                                            std::size_t j) {
  return packed[i < j ? packed_index(order, j, i) : packed_index(order, i, j)] /
         packing_weight(i, j);
}

}  // namespace nodeveil
