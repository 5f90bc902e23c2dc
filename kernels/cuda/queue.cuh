#pragma once

#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>

#include <algorithm>
#include <memory>
#include <type_traits>
#include <vector>

#include "cuda/on_gpu.cuh"

namespace nodeveil::gpu {

/// One thread's part of a sum. Neighbouring threads read neighbouring terms.
template <class Term>
struct StridedSum {
  Term term;
  std::size_t size;
  std::size_t threads;
  double* partials;
  NODEVEIL_PORTABLE void operator()(std::size_t thread) const {
    const auto bound = bind_length(term);
    double total = 0;
    for (std::size_t i = thread; i < size; i += threads) total += bound(i);
    partials[thread] = total;
  }
};

/// A stream on one GPU, with the library handles and the scratch that belong to it.
class Queue {
 public:
  explicit Queue(int device);

  [[nodiscard]] OnGpu enter() const { return OnGpu(device_); }
  [[nodiscard]] cudaStream_t stream() const { return stream_.get(); }
  [[nodiscard]] Entered<cublasHandle_t> blas() const { return {OnGpu(device_), blas_.get()}; }
  [[nodiscard]] Entered<cusolverDnHandle_t> solver() const {
    return {OnGpu(device_), solver_.get()};
  }
  [[nodiscard]] cusolverDnParams_t solver_parameters() const { return parameters_.get(); }

  /// Filled with zeros, for all later work on this stream.
  template <class Value>
  [[nodiscard]] Array<Value> allocate(std::size_t size) const {
    return std::static_pointer_cast<Value>(allocate_bytes(size * sizeof(Value)));
  }
  template <class Value>
  void clear(Value* values, std::size_t size) const {
    const OnGpu entered = enter();
    check(cudaMemsetAsync(values, 0, size * sizeof(Value), stream()), "cudaMemsetAsync");
  }
  template <class Values, class Value = typename Values::value_type>
  [[nodiscard]] Array<Value> copy_of(const Values& values) const {
    Array<Value> copy = allocate<Value>(values.size());
    upload(values.data(), copy.get(), values.size() * sizeof(Value));
    return copy;
  }
  /// Both wait for the stream. `download` also throws if an eigensolver has failed before it.
  void upload(const void* source, void* target, std::size_t bytes) const;
  void download(const void* source, void* target, std::size_t bytes) const;

  template <class Kernel>
  void for_each(const Kernel& kernel, std::size_t size) const {
    if (size == 0) return;
    const OnGpu entered = enter();
    check_thrust([&] {
      thrust::for_each_n(thrust::cuda::par_nosync.on(stream()),
                         thrust::counting_iterator<std::size_t>(0), size, kernel);
    });
  }

  /// Terms may write as they go, which CUB does not allow for, so it adds only the partial sums.
  template <class Term>
  void sum(const Term& term, std::size_t size, double* total) const {
    const std::size_t threads = std::clamp<std::size_t>(size / 4, 1, most_partials);
    for_each(StridedSum<Term>{term, size, threads, partials_.get()}, threads);
    add_partials(threads, total);
  }

  /// Keeps any `info` that is not 0 on the GPU, for the next download to find.
  void note_failures(const int* info, std::size_t count) const;

 private:
  static constexpr std::size_t most_partials = std::size_t{1} << 17;

  template <class Handle>
  using Owned = std::shared_ptr<std::remove_pointer_t<Handle>>;

  [[nodiscard]] Array<void> allocate_bytes(std::size_t bytes) const;
  void add_partials(std::size_t count, double* total) const;

  int device_;
  Owned<cudaStream_t> stream_;
  Owned<cublasHandle_t> blas_;
  Owned<cusolverDnHandle_t> solver_;
  Owned<cusolverDnParams_t> parameters_;
  Buffer partials_;
  std::size_t scratch_bytes_ = 0;
  Array<std::byte> scratch_;
  Array<int> failure_;
};

/// Sums fixed runs of an array, with a block of threads for each.
class SegmentSums {
 public:
  SegmentSums(const Queue& queue, const std::vector<std::size_t>& starts);

  void operator()(const double* terms, double* totals) const;

 private:
  void reduce(void* scratch, std::size_t& bytes, const double* terms, double* totals) const;

  const Queue& queue_;
  std::size_t count_;
  Array<std::size_t> starts_;
  std::size_t scratch_bytes_ = 0;
  Array<std::byte> scratch_;
};

}  // namespace nodeveil::gpu
