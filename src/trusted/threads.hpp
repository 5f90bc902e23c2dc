#pragma once

#include <omp.h>

#include <cstddef>
#include <exception>

// A second copy for AVX2 and FMA, chosen at load time, so that one binary runs anywhere. Give it
// only to static functions, because GCC exports the clones of any other.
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

/// Whether this process came from a fork with no exec after it. OpenMP's threads do not survive
/// one, whoever started them, and the child would wait for them for ever.
bool is_forked_child();

/// Spreads tasks over threads. Callers cut work by its size alone, so that results never depend on
/// how many threads there are, or on what else they are doing.
class Threads {
 public:
  /// 0 takes OpenMP's default.
  explicit Threads(int count) : count_(count > 0 ? count : omp_get_max_threads()) {}

  [[nodiscard]] int count() const { return count_; }

  /// Parallel at the outermost level that has more than one task.
  template <class Task>
  void for_each(std::size_t count, const Task& task) const {
    const SerialBlas serial_blas;
    if (count < 2 || count_ < 2 || omp_in_parallel() != 0 || is_forked_child()) {
      for (std::size_t index = 0; index < count; ++index) task(index);
      return;
    }
    std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) num_threads(count_)
    for (std::size_t index = 0; index < count; ++index) attempt(task, index, failure);
    if (failure) std::rethrow_exception(failure);
  }

  /// For a few long tasks. Within an outer level, they go to the threads that have nothing to do.
  template <class Task>
  void share_out(std::size_t count, const Task& task) const {
    if (count_ < 2 || omp_in_parallel() == 0) return for_each(count, task);
    const SerialBlas serial_blas;
    std::exception_ptr failure;
#pragma omp taskloop grainsize(1) shared(task, failure)
    for (std::size_t index = 0; index < count; ++index) attempt(task, index, failure);
    if (failure) std::rethrow_exception(failure);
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

  int count_;
};

}  // namespace nodeveil
