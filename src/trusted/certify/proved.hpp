#pragma once

#include <algorithm>
#include <cmath>

#include "trusted/strict_math.hpp"

namespace nodeveil {

// The only classes that can make a bound.
class CapCertificate;
class CapCertifier;
class SpectralCertificate;
class SpectralCertifier;

/// A finite number that a score is proved to reach. No score is negative, so it starts at 0.
class ProvedLower {
 public:
  static constexpr double grid_step = 0x1p-9;

  ProvedLower() = default;

  [[nodiscard]] double value() const { return value_; }
  void raise(ProvedLower other) { value_ = std::max(value_, other.value_); }
  /// Rounded down to a multiple of the step.
  [[nodiscard]] ProvedLower on_grid() const {
    return ProvedLower(std::floor(value_ / grid_step) * grid_step);
  }

 private:
  friend CapCertificate;
  friend CapCertifier;
  friend SpectralCertificate;
  friend SpectralCertifier;
  explicit ProvedLower(double value) : value_(std::isfinite(value) && value > 0 ? value : 0) {}

  double value_ = 0;
};

/// A number that a score is proved not to exceed. It starts at infinity.
class ProvedUpper {
 public:
  ProvedUpper() = default;

  [[nodiscard]] double value() const { return value_; }
  void lower(ProvedUpper other) { value_ = std::min(value_, other.value_); }

 private:
  friend CapCertificate;
  friend SpectralCertificate;
  explicit ProvedUpper(double value) : value_(std::isfinite(value) ? value : HUGE_VAL) {}

  double value_ = HUGE_VAL;
};

struct ProvedBracket {
  ProvedLower lower;
  ProvedUpper upper;
};

}  // namespace nodeveil
