#pragma once

#include "cuda/status.cuh"

namespace nodeveil::gpu {

/// Makes a GPU the calling thread's current one, which every CUDA call needs. It puts the caller's
/// own back at its end.
class OnGpu {
 public:
  explicit OnGpu(int device) : device_(device) {
    check(cudaGetDevice(&before_), "cudaGetDevice");
    check(cudaSetDevice(device), "cudaSetDevice");
  }
  /// For destructors, which follow any fault that there was to report.
  OnGpu(int device, std::nothrow_t /*quiet*/) noexcept : device_(device) {
    if (cudaGetDevice(&before_) != cudaSuccess) before_ = device;
    static_cast<void>(cudaSetDevice(device));
  }
  OnGpu(const OnGpu&) = delete;
  OnGpu& operator=(const OnGpu&) = delete;
  ~OnGpu() {
    if (before_ != device_) static_cast<void>(cudaSetDevice(before_));
  }

 private:
  int device_;
  int before_ = 0;
};

/// A library's handle, with its GPU current until the end of the expression that uses it.
template <class Handle>
struct Entered {
  OnGpu card;
  Handle handle;
  operator Handle() const { return handle; }  // NOLINT(google-explicit-constructor)
};

}  // namespace nodeveil::gpu
