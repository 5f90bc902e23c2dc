#pragma once

#include "device_segmented_reduce.cuh"

// NOLINTBEGIN(readability-identifier-naming): CUB's names.
namespace cub {

struct DeviceReduce {
  static cudaError_t Sum(void* scratch, std::size_t& bytes, const double* terms, double* total,
                         std::size_t count, cudaStream_t stream) {
    const std::size_t start = 0;
    return DeviceSegmentedReduce::Sum(scratch, bytes, terms, total, 1, &start, &count, stream);
  }
};

}  // namespace cub
// NOLINTEND(readability-identifier-naming)
