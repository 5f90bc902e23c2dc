#pragma once

#include <cstddef>
#include <limits>
#include <numeric>
#include <vector>

#include "elementwise/packed.hpp"

namespace nodeveil {

/// `either` lets the back end choose, and so leaves no usable thin factor.
enum class Side { positive, negative, either };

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
  /// The sizes of rotated second-order cones: (a, b, z) with a, b >= 0 and 2 a b >= |z|^2.
  std::vector<std::size_t> rotated = {};

  [[nodiscard]] std::size_t scalar_rows() const { return zero + box_lower.size() + non_negative; }

  /// The first row of a PSD block. One past the last block, it is that of the rotated cones.
  [[nodiscard]] std::size_t block_start(std::size_t block) const {
    std::size_t start = scalar_rows();
    for (std::size_t index = 0; index < block; ++index) start += packed_size(psd[index].order);
    return start;
  }
  [[nodiscard]] std::size_t rows() const {
    return std::accumulate(rotated.begin(), rotated.end(), block_start(psd.size()));
  }
  /// Where each rotated cone starts, counted from the first, and then where the last one ends.
  [[nodiscard]] std::vector<std::size_t> rotated_starts() const {
    std::vector<std::size_t> starts(rotated.size() + 1);
    std::partial_sum(rotated.begin(), rotated.end(), starts.begin() + 1);
    return starts;
  }

  /// The zero, box and non-negative cones as intervals.
  [[nodiscard]] std::vector<double> lower_ends() const { return ends(box_lower, 0); }
  [[nodiscard]] std::vector<double> upper_ends() const {
    return ends(box_upper, std::numeric_limits<double>::infinity());
  }

 private:
  [[nodiscard]] std::vector<double> ends(const std::vector<double>& box, double beyond) const {
    std::vector<double> values(zero);
    values.insert(values.end(), box.begin(), box.end());
    values.resize(scalar_rows(), beyond);
    return values;
  }
};

}  // namespace nodeveil
