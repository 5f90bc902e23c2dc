#pragma once

namespace nodeveil {

/// Has OpenBLAS set aside a work buffer for each of this many threads, or throws `std::bad_alloc`.
/// Left to itself, OpenBLAS retries a failed allocation for ever.
class BlasBuffers {
 public:
  explicit BlasBuffers(int threads);
  BlasBuffers(const BlasBuffers&) = delete;
  BlasBuffers& operator=(const BlasBuffers&) = delete;
  ~BlasBuffers();

 private:
  int threads_;
};

}  // namespace nodeveil
