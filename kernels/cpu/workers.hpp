#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>

#include "elementwise/length.hpp"
#include "trusted/threads.hpp"

namespace nodeveil {

template <class Kernel>
NODEVEIL_VECTORISED static void run_range(const Kernel kernel, std::size_t first, std::size_t end) {
#pragma omp simd
  for (std::size_t i = first; i < end; ++i) kernel(i);
}

template <class Kernel>
NODEVEIL_VECTORISED static double sum_range(const Kernel kernel, std::size_t first,
                                            std::size_t end) {
  double total = 0;
#pragma omp simd reduction(+ : total)
  for (std::size_t i = first; i < end; ++i) total += kernel(i);
  return total;
}

/// Runs elementwise kernels on threads.
class Workers : public Threads {
 public:
  static constexpr std::size_t max_tiles = 32;

  using Threads::Threads;

  static std::size_t tiles_for(std::size_t size) {
    return std::clamp<std::size_t>(size >> 15, 1, max_tiles);
  }

  template <class Kernel>
  void run(const Kernel& kernel, std::size_t size) const {
    const std::size_t tiles = tiles_for(size);
    for_each(tiles, [&](std::size_t tile) {
      run_range(bind_length(kernel), size * tile / tiles, size * (tile + 1) / tiles);
    });
  }

  template <class Kernel>
  [[nodiscard]] double sum(const Kernel& kernel, std::size_t size) const {
    const std::size_t tiles = tiles_for(size);
    std::array<double, max_tiles> totals{};
    for_each(tiles, [&](std::size_t tile) {
      totals[tile] = sum_range(bind_length(kernel), size * tile / tiles, size * (tile + 1) / tiles);
    });
    return std::accumulate(totals.begin(), totals.end(), 0.0);
  }
};

}  // namespace nodeveil
