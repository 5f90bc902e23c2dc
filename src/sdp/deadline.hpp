#pragma once

#include <chrono>
#include <cmath>
#include <optional>

namespace nodeveil {

class Deadline {
 public:
  explicit Deadline(std::optional<double> seconds) : limit_(seconds.value_or(HUGE_VAL)) {}

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] double left() const { return limit_ - elapsed(); }
  [[nodiscard]] bool is_set() const { return std::isfinite(limit_); }
  /// Whether work that cannot be interrupted may start. It may end a little late.
  [[nodiscard]] bool allows(double seconds) const {
    return left() > 0 && seconds < left() + std::max(0.4, 0.04 * limit_);
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double limit_;
};

}  // namespace nodeveil
