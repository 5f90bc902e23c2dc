#pragma once

#include <thrust/device_malloc_allocator.h>
#include <thrust/device_vector.h>

#include <cstddef>
#include <memory>

#include "cuda/status.cuh"

namespace nodeveil::gpu {

/// Thrust's own allocator aborts the process when cudaFree fails, as it does after a fault. It
/// also reports every failed allocation as a lack of memory.
struct Allocator : thrust::device_malloc_allocator<std::byte> {
  template <class Value>
  struct rebind {  // NOLINT(readability-identifier-naming)
    using other = Allocator;
  };

  static pointer allocate(size_type bytes) {
    void* memory = nullptr;
    check(cudaMalloc(&memory, bytes), "cudaMalloc");
    return pointer(static_cast<std::byte*>(memory));
  }
  static void deallocate(pointer memory, size_type /*bytes*/) noexcept {
    if (cudaFree(memory.get()) != cudaSuccess) static_cast<void>(cudaGetLastError());
  }
};

/// Zeros on the current device. Thrust has finished writing them when this returns.
inline Array<void> device_bytes(std::size_t bytes) {
  using Bytes = thrust::device_vector<std::byte, Allocator>;
  const auto owner = check_thrust([&] { return std::make_shared<Bytes>(bytes > 0 ? bytes : 1); });
  return {owner, thrust::raw_pointer_cast(owner->data())};
}

}  // namespace nodeveil::gpu
