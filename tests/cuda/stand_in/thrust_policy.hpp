#pragma once

#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/reverse_iterator.h>
#include <thrust/system_error.h>

#include "machine.hpp"

// Thrust's host system has no `par_nosync`. This one runs a kernel on that system.

namespace thrust::cuda {

struct OnStream {
  cudaStream_t stream = nullptr;
  static OnStream on(cudaStream_t chosen) { return {chosen}; }
};
inline constexpr OnStream par_nosync;

}  // namespace thrust::cuda

namespace thrust {

/// It runs backwards, so that a kernel which relies on the order of its threads goes wrong.
template <class Iterator, class Kernel>
void for_each_n(cuda::OnStream policy, Iterator first, std::size_t size, Kernel kernel) {
  if (nodeveil::stand_in::is_broken()) {
    throw system_error(cudaErrorIllegalAddress, generic_category(), "an illegal address");
  }
  if (!nodeveil::stand_in::launch(policy.stream, size)) return;
  for_each_n(device, make_reverse_iterator(first + size), size, kernel);
}

}  // namespace thrust
