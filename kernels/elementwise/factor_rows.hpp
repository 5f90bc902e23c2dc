#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "elementwise/portable.hpp"

// A Burer-Monteiro factor gives node i the row f = (e + v) / 2, where e is the first axis and
// |v| <= 1. The product of two rows is their moment, and f_0 is how far the node is kept.
//
// A `Row` is a vector of floats, held as its back end likes. cpu/factor_row.hpp and cuda/team.cuh
// have the two kinds.

namespace nodeveil {

/// A rank is this times a power of two.
inline constexpr std::uint32_t least_rank = 8;
inline constexpr std::uint32_t most_rank = 128;
/// Node i has the generic direction i mod this prime, in rows of `most_rank` floats.
inline constexpr std::uint32_t direction_count = 509;

NODEVEIL_PORTABLE inline const float* direction_of(const float* directions, std::size_t node) {
  return directions + node % direction_count * most_rank;
}

/// A row as v.
template <class Row>
struct Centred {
  NODEVEIL_PORTABLE explicit Centred(const Row& row)
      : side(2.0F * row.off_axis()), along(2 * row.first() - 1), across(dot(side, side)) {}

  [[nodiscard]] NODEVEIL_PORTABLE float squared_length() const { return across + along * along; }

  /// The row with v / |v|.
  [[nodiscard]] NODEVEIL_PORTABLE Row on_sphere() const {
    const float length = sqrtf(squared_length());
    // Near v = -e, (1 + v_0) / 2 would lose all its digits.
    const float kept =
        along < 0 ? across / (2 * length * (length - along)) : (1 + along / length) / 2;
    return (0.5F / length) * side + Row::on_axis(kept);
  }

  Row side;
  float along;
  float across;  ///< |side|^2
};

/// On a dense graph a node's terms are alike, so their roundings pile up in one direction, and the
/// game stalls. A list with more entries than this is therefore summed in short runs.
inline constexpr std::uint32_t longest_plain_sum = 128;
/// A run this long is off by about one rounding, and long enough to pay for its compensation.
inline constexpr std::uint32_t short_run = 16;

/// Calls `add(start, count)`, which adds to `sum`, for each run. The runs add up by Kahan's method.
template <class Sum, class Add>
NODEVEIL_PORTABLE void add_in_runs(std::uint64_t first, std::size_t count, std::uint32_t run,
                                   Sum& sum, const Add& add) {
  Sum total;
  for (std::size_t done = 0; done < count; done += run) {
    add(first + done, count - done < run ? static_cast<std::uint32_t>(count - done) : run);
    Sum change = total;
    total.add(1, sum);
    change.add(-1, total);
    sum.add(1, change);  // What the total lost starts the next run.
  }
  sum.add(1, total);
}

/// For up to two factors U_t and one F, the matrices -density U_t^T F and their transposes. They
/// give the sums over all pairs of nodes in O(rank^2) a node.
struct AllPairs {
  float* entries = nullptr;
  std::uint32_t rank = 0;

  static constexpr std::size_t size(std::size_t rank) { return 4 * rank * rank; }
  [[nodiscard]] NODEVEIL_PORTABLE float* matrix(std::size_t term) const {
    return entries + term * rank * rank;
  }
  [[nodiscard]] NODEVEIL_PORTABLE float* transposed(std::size_t term) const {
    return matrix(2 + term);
  }
  /// `entry` runs over the matrices in order.
  NODEVEIL_PORTABLE void set(std::size_t entry, double value) const {
    const std::size_t row = entry / rank;
    entries[entry] = transposed(row / rank)[entry % rank * rank + row % rank] =
        static_cast<float>(value);
  }
};

/// Rows that are a fixed number of floats apart.
struct StridedRows {
  const float* start = nullptr;
  std::size_t stride = 0;
  NODEVEIL_PORTABLE const float* operator[](std::size_t node) const {
    return start + node * stride;
  }
};

/// What `AllPairs` is made from: `terms` adjacent rows of U at each node, and one of F.
struct MomentSource {
  StridedRows left;
  StridedRows right;
  std::uint32_t terms = 0;
  double density = 0;
};

/// Copies rows of floats between layouts, and fills any further columns with zeros.
struct CopyRows {
  StridedRows source;
  std::size_t source_width;
  float* target;
  std::size_t target_width;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    const std::size_t column = i % target_width;
    target[i] = column < source_width ? source[i / target_width][column] : 0;
  }
};

}  // namespace nodeveil
