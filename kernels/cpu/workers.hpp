#pragma once

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <exception>
#include <numeric>

#include "elementwise/length.hpp"

// A second copy for AVX2 and FMA, chosen at load time, so that one binary runs anywhere.
#if defined(__x86_64__) && !defined(__clang__)
#define NODEVEIL_VECTORISED __attribute__((target_clones("default", "arch=x86-64-v3")))
#else
#define NODEVEIL_VECTORISED
#endif

namespace nodeveil {

/// Keeps BLAS on the calling thread while it lives, and then restores that thread's setting.
class SerialBlas {
 public:
  SerialBlas() { omp_set_num_threads(1); }
  SerialBlas(const SerialBlas&) = delete;
  SerialBlas& operator=(const SerialBlas&) = delete;
  ~SerialBlas() { omp_set_num_threads(saved_); }

 private:
  int saved_ = omp_get_max_threads();
};

// These are static because GCC exports the clones of any other function.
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

/// Spreads work over threads. Work is cut by its size alone, so results never depend on how many
/// threads there are, or on what else they are doing.
class Workers {
 public:
  static constexpr std::size_t max_tiles = 32;

  /// 0 threads takes OpenMP's default.
  explicit Workers(int threads) : threads_(threads > 0 ? threads : omp_get_max_threads()) {}

  static std::size_t tiles_for(std::size_t size) {
    return std::clamp<std::size_t>(size >> 15, 1, max_tiles);
  }

  /// Parallel at the outermost level that has more than one task.
  template <class Task>
  void for_each(std::size_t count, const Task& task) const {
    const SerialBlas serial_blas;
    if (count < 2 || threads_ < 2 || omp_in_parallel() != 0 || has_lost_its_threads()) {
      for (std::size_t index = 0; index < count; ++index) task(index);
      return;
    }
    std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) num_threads(threads_)
    for (std::size_t index = 0; index < count; ++index) attempt(task, index, failure);
    if (failure) std::rethrow_exception(failure);
  }

  /// For a few long tasks. Within an outer level, they go to the threads that have nothing to do.
  template <class Task>
  void share_out(std::size_t count, const Task& task) const {
    if (threads_ < 2 || omp_in_parallel() == 0) return for_each(count, task);
    const SerialBlas serial_blas;
    std::exception_ptr failure;
#pragma omp taskloop grainsize(1) shared(task, failure)
    for (std::size_t index = 0; index < count; ++index) attempt(task, index, failure);
    if (failure) std::rethrow_exception(failure);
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

 private:
  /// No exception may leave an OpenMP construct.
  template <class Task>
  static void attempt(const Task& task, std::size_t index, std::exception_ptr& failure) {
    try {
      task(index);
    } catch (...) {
#pragma omp critical(nodeveil_failure)
      failure = std::current_exception();
    }
  }

  /// OpenMP's threads do not survive a fork, and the child would wait for them for ever.
  static bool has_lost_its_threads() {
    static const pid_t first_user = getpid();
    return getpid() != first_user;
  }

  int threads_;
};

}  // namespace nodeveil
