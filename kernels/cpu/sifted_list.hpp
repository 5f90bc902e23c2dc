#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

// How a sweep gets its neighbours' rows from memory, which is most of its time.

namespace nodeveil {

template <std::size_t floats>
[[gnu::always_inline]] inline void prefetch_row(const float* row) {
  for (std::size_t at = 0; at < floats; at += 16) __builtin_prefetch(row + at);
}

/// A tile's nodes are not adjacent, so the hardware would not see their lists coming.
template <class Value>
[[gnu::always_inline]] inline void prefetch_list(const Value* values, std::size_t count) {
  for (std::size_t at = 0; at < std::min<std::size_t>(count + 15, 128); at += 16)
    __builtin_prefetch(values + at);
}

/// Visits each of a list's rows, and prefetches those a little way ahead.
template <std::size_t floats, class Visit>
void visit_rows(std::span<const std::uint32_t> list, const float* rows, std::size_t stride,
                const Visit& visit) {
  for (std::size_t at = 0; at < list.size(); ++at) {
    if (at + 8 < list.size()) prefetch_row<floats>(rows + list[at + 8] * stride);
    visit(at, rows + list[at] * stride);
  }
}

/// Most rows are plain: they are the first axis. In a game, a node whose remover's row is 0 is
/// gone, and adds nothing to any field. slight_rows.hpp has the last kind.
enum RowKind : std::uint8_t { other_row = 0, plain_row = 1, gone_row = 2, slight_row = 4 };

/// Sifting a list leaves the neighbours whose rows must be read. It runs one node ahead, so that
/// those arrive in time.
class SiftedList {
 public:
  /// With `weights`, it also sums those of the plain neighbours.
  template <std::size_t floats, bool weighted>
  void sift(std::span<const std::uint32_t> list, const float* weights, const std::uint8_t* plain,
            const float* rows) {
    others = list;
    other_weights = weights;
    slight = {};
    plain_weight = 0;
    if (list.size() > room) return;
    std::size_t count = 0;
    std::size_t plain_count = 0;
    for (std::size_t at = 0; at < list.size(); ++at) {
      kept_[count] = list[at];
      if constexpr (weighted) kept_weights_[count] = weights[at];
      count += (plain[list[at]] & (plain_row | gone_row)) == 0 ? 1 : 0;
      plain_count += plain[list[at]] & plain_row;
    }
    for (std::size_t at = 0; at < std::min<std::size_t>(count, 8); ++at)
      prefetch_row<floats>(rows + kept_[at] * floats);
    others = {kept_.data(), count};
    other_weights = kept_weights_.data();
    if constexpr (weighted) {
      // In double, since the few that are taken away must cancel exactly.
      plain_weight = total_of(weights, list.size()) - total_of(other_weights, count);
    } else {
      plain_weight = static_cast<double>(plain_count);
    }
  }

  /// For a plain or slight node. It sets the slight neighbours apart, and counts them as plain too.
  template <std::size_t floats, class Slight>
  void sift_finely(std::span<const std::uint32_t> list, const std::uint8_t* plain,
                   const float* rows, const Slight* table) {
    if (list.size() > room) return sift<floats, false>(list, nullptr, plain, rows);
    std::size_t count = 0;
    std::size_t slight_count = 0;
    std::size_t plain_count = 0;
    for (const std::uint32_t node : list) {
      const std::size_t kind = plain[node];
      kept_[count] = slight_[slight_count] = node;
      count += kind == other_row ? 1 : 0;
      slight_count += kind / slight_row;
      plain_count += kind & plain_row;
    }
    others = {kept_.data(), count};
    slight = {slight_.data(), slight_count};
    plain_weight = static_cast<double>(plain_count + slight_count);
    for (std::size_t at = 0; at < std::min<std::size_t>(count, 8); ++at)
      prefetch_row<floats>(rows + kept_[at] * floats);
    for (const std::uint32_t node : slight) __builtin_prefetch(table + node);
  }

  std::span<const std::uint32_t> others;
  std::span<const std::uint32_t> slight;
  const float* other_weights = nullptr;
  double plain_weight = 0;

 private:
  static constexpr std::size_t room = 2048;

  static double total_of(const float* values, std::size_t count) {
    double total = 0;
#pragma omp simd reduction(+ : total)
    for (std::size_t at = 0; at < count; ++at) total += values[at];
    return total;
  }

  std::array<std::uint32_t, room> kept_;
  std::array<std::uint32_t, room> slight_;
  std::array<float, room> kept_weights_;
};

}  // namespace nodeveil
