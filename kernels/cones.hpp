#pragma once

#include <cstddef>
#include <vector>

#include "elementwise/packed.hpp"

namespace nodeveil {

enum class Side { positive, negative };

struct PsdBlock {
  std::size_t order = 0;
  /// The side of the spectrum that is computed. Either is correct; the smaller one is faster.
  Side thin_side = Side::positive;
};

/// A product of cones. Rows come in the order of these members, with PSD blocks packed.
struct Cones {
  std::size_t zero = 0;
  std::vector<double> box_lower;
  std::vector<double> box_upper;
  std::size_t non_negative = 0;
  std::vector<PsdBlock> psd;

  [[nodiscard]] std::size_t scalar_rows() const { return zero + box_lower.size() + non_negative; }

  /// The first row of a PSD block. One past the last block, it is the number of rows.
  [[nodiscard]] std::size_t block_start(std::size_t block) const {
    std::size_t start = scalar_rows();
    for (std::size_t index = 0; index < block; ++index) start += packed_size(psd[index].order);
    return start;
  }
};

}  // namespace nodeveil
