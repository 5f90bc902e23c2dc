#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "cpu/factor_row.hpp"

// A node is slight if all three of its rows are within a small range of the first axis, as the
// neighbours of undecided nodes are. Between two such nodes a field is linear in the offsets, but
// for terms of third order. So a slight node needs only the sum of its slight neighbours' offsets,
// and those fit one cache line where the rows take three.

namespace nodeveil {

/// The terms that are left out move the game's value by much less than nodes times range^4.
inline float slight_range(double aim, double nodes) {
  return static_cast<float>(std::min(0.05, std::pow(aim / nodes, 0.25)));
}

/// A node's three rows, less the first axis.
template <std::uint32_t rank>
struct alignas(64) SlightRows {
  static constexpr std::size_t width = std::size_t{3} * rank;
  static constexpr float levels = 127;

  using Steps = std::int8_t __attribute__((vector_size(16)));
  using StepSums = std::int16_t __attribute__((vector_size(32)));
  using Along = float __attribute__((vector_size(16)));
  static constexpr std::size_t parts = width / 16;

  Steps across[parts];  ///< In steps of range / levels.
  Along along;          ///< By player. These are of second order, and so too small for steps.

  /// Returns false, and changes nothing, if the node is not slight.
  bool pack(const float* rows, float range) {
    using Row = FactorRow<rank>;
    std::array<float, width> offsets;
    for (std::size_t player = 0; player < 3; ++player) {
      const Row offset = Row::load(rows + player * rank) + Row::on_axis(-1);
      if (!(dot(offset, offset) < range * range)) return false;
      ((levels / range) * offset.off_axis()).store(&offsets[player * rank]);
    }
    along = Along{rows[0], rows[rank], rows[2 * std::size_t{rank}], 1} - 1;
    std::array<std::int8_t, width> steps;
    for (std::size_t at = 0; at < width; ++at)
      steps[at] = static_cast<std::int8_t>(static_cast<int>(offsets[at] + 128.5F) - 128);
    std::memcpy(across, steps.data(), width);
    return true;
  }

  /// Each player's offsets, added up over some nodes.
  static std::array<FactorRow<rank>, 3> sum(const SlightRows* table,
                                            std::span<const std::uint32_t> nodes, float range) {
    using Row = FactorRow<rank>;
    constexpr std::size_t run = 256;  // No sum of so many overflows 16 bits.
    std::array<Row, 3> sums{};
    for (std::size_t start = 0; start < nodes.size(); start += run) {
      StepSums totals[parts] = {};
      Along shortfalls{};
      for (const std::uint32_t node : nodes.subspan(start, std::min(run, nodes.size() - start))) {
        for (std::size_t part = 0; part < parts; ++part)
          totals[part] += __builtin_convertvector(table[node].across[part], StepSums);
        shortfalls += table[node].along;
      }
      std::array<std::int16_t, width> steps;
      std::memcpy(steps.data(), totals, sizeof totals);
      std::array<float, width> entries;
      for (std::size_t at = 0; at < width; ++at) entries[at] = steps[at];
      for (std::size_t player = 0; player < 3; ++player) {
        sums[player].add(range / levels, Row::load(&entries[player * rank]));
        sums[player] = sums[player] + Row::on_axis(shortfalls[player]);
      }
    }
    return sums;
  }
};

}  // namespace nodeveil
