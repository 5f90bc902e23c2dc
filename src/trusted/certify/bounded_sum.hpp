#pragma once

#include <cmath>

#include "trusted/strict_math.hpp"

namespace nodeveil {

/// A compensated sum that brackets its exact value.
///
/// Each term may be off by up to 16 roundings of its `size`, which is 2^-49 size. Compensated
/// summation of n terms adds at most 2^-53 + (n 2^-52)^2 of the total size (Ogita, Rump and Oishi's
/// Sum2). The margin is above both together, and its constant part covers underflow.
class BoundedSum {
 public:
  void add(double term) { add(term, std::abs(term)); }
  /// For a term that was computed with cancellation from parts as large as `size`.
  void add(double term, double size) {
    const double sum = sum_ + term;
    const double taken = sum - sum_;
    lost_ += (sum_ - (sum - taken)) + (term - taken);
    sum_ = sum;
    size_ += size;
    terms_ += 1;
  }

  [[nodiscard]] double low() const { return sum_ + lost_ - margin(); }
  [[nodiscard]] double high() const { return sum_ + lost_ + margin(); }

 private:
  [[nodiscard]] double margin() const {
    return (0x1p-47 + terms_ * terms_ * 0x1p-103) * size_ + (size_ > 0 ? 1e-200 : 0);
  }

  double sum_ = 0;
  double lost_ = 0;
  double size_ = 0;
  double terms_ = 0;
};

/// Factors that outweigh a few roundings of a product or a quotient.
inline constexpr double rounded_up = 1 + 0x1p-49;
inline constexpr double rounded_down = 1 - 0x1p-49;

/// Makes a solver's value safe to certify with. Not a number becomes `low`.
inline double confine(double value, double low, double high) {
  return value > low ? (value < high ? value : high) : low;
}

}  // namespace nodeveil
