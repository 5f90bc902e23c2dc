#pragma once

#include <cstring>
#include <numeric>

#include "machine.hpp"

// NOLINTBEGIN(readability-identifier-naming): CUB's names.
namespace cub {

struct DeviceSegmentedReduce {
  static constexpr std::size_t scratch_needed = 300;

  static cudaError_t Sum(void* scratch, std::size_t& bytes, const double* terms, double* totals,
                         int count, const std::size_t* starts, const std::size_t* ends,
                         cudaStream_t stream) {
    if (scratch == nullptr) {
      bytes = scratch_needed;
      return cudaSuccess;
    }
    nodeveil::stand_in::Rules rules("cub::Sum", stream);
    rules.need(bytes >= scratch_needed, "scratch too small")
        .on_gpu(scratch, bytes, "the scratch")
        .on_gpu(terms, sizeof(double) * ends[count - 1], "the input")
        .on_gpu(totals, sizeof(double) * count, "the output")
        .apart(terms, sizeof(double) * ends[count - 1], totals, sizeof(double) * count);
    if (!rules.kept()) return cudaErrorInvalidValue;
    if (!nodeveil::stand_in::launch(stream, 1)) return cudaGetLastError();
    std::memset(scratch, 0xFF, bytes);
    for (int segment = 0; segment < count; ++segment) {
      totals[segment] = std::accumulate(terms + starts[segment], terms + ends[segment], 0.0);
    }
    return cudaSuccess;
  }
};

}  // namespace cub
// NOLINTEND(readability-identifier-naming)
