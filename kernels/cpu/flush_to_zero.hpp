#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace nodeveil {

/// While it lives, this thread takes subnormal numbers for 0. The unused axes of a factor decay to
/// them, and they are many times slower. No certificate may be checked under it.
class FlushToZero {
#ifdef __x86_64__
 public:
  FlushToZero() { _mm_setcsr(saved_ | results_and_inputs); }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;
  ~FlushToZero() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned results_and_inputs = 0x8040;
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace nodeveil
