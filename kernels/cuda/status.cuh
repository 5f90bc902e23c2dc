#pragma once

#include <cublas_v2.h>
#include <cuda_runtime_api.h>
#include <cusolverDn.h>
#include <thrust/system_error.h>

#include <string>

#include "device_module.hpp"

// Turns every way in which CUDA reports a failure into a `DeviceFault`.

namespace nodeveil::gpu {

inline void check(cudaError_t status, const char* call) {
  if (status == cudaSuccess) return;
  // An error that can be recovered from would otherwise be blamed on the next launch.
  static_cast<void>(cudaGetLastError());
  throw DeviceFault(std::string("CUDA: ") + call + " failed: " + cudaGetErrorString(status),
                    status == cudaErrorMemoryAllocation);
}

inline void check(cublasStatus_t status, const char* call) {
  if (status == CUBLAS_STATUS_SUCCESS) return;
  static_cast<void>(cudaGetLastError());
  throw DeviceFault(std::string("CUDA: ") + call + " failed with status " + std::to_string(status),
                    status == CUBLAS_STATUS_ALLOC_FAILED);
}

inline void check(cusolverStatus_t status, const char* call) {
  if (status == CUSOLVER_STATUS_SUCCESS) return;
  static_cast<void>(cudaGetLastError());
  throw DeviceFault(std::string("CUDA: ") + call + " failed with status " + std::to_string(status),
                    status == CUSOLVER_STATUS_ALLOC_FAILED);
}

template <class Work>
auto check_thrust(const Work& work) {
  try {
    return work();
  } catch (const thrust::system_error& error) {
    throw DeviceFault(std::string("CUDA: a kernel failed: ") + error.what(),
                      error.code().value() == cudaErrorMemoryAllocation);
  }
}

}  // namespace nodeveil::gpu
