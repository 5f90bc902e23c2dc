#pragma once

#include "cuda/status.cuh"

namespace nodeveil::gpu {

/// Makes a card the calling thread's current one, which every CUDA call needs. It puts the caller's
/// own back at its end.
class OnCard {
 public:
  explicit OnCard(int device) : device_(device) {
    check(cudaGetDevice(&before_), "cudaGetDevice");
    check(cudaSetDevice(device), "cudaSetDevice");
  }
  /// For destructors, which follow any fault that there was to report.
  OnCard(int device, std::nothrow_t /*quiet*/) noexcept : device_(device) {
    if (cudaGetDevice(&before_) != cudaSuccess) before_ = device;
    static_cast<void>(cudaSetDevice(device));
  }
  OnCard(const OnCard&) = delete;
  OnCard& operator=(const OnCard&) = delete;
  ~OnCard() {
    if (before_ != device_) static_cast<void>(cudaSetDevice(before_));
  }

 private:
  int device_;
  int before_ = 0;
};

/// A library's handle, with its card current until the end of the expression that uses it.
template <class Handle>
struct Entered {
  OnCard card;
  Handle handle;
  operator Handle() const { return handle; }  // NOLINT(google-explicit-constructor)
};

}  // namespace nodeveil::gpu
