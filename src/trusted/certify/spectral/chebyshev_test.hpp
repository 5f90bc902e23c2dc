#pragma once

#include <functional>

#include "trusted/certify/spectral/scaled_operator.hpp"
#include "trusted/sample/random_bits.hpp"

namespace nodeveil {

/// That T has no eigenvalue above `limit`. The interval should hold its spectrum, and needs no
/// trust.
struct EigenvalueClaim {
  double low = 0;
  double high = 0;
  double limit = 0;
};

/// x_1 = S x_0 and x_(k+1) = 2 S x_k - x_(k-1), for S = scale T + shift.
struct Recurrence {
  double scale = 0;
  double shift = 0;
  std::uint64_t steps = 0;  ///< K. A step gives the lengths of its source, so K + 1 are taken.
  double most_squared_length = 0;
  double step_rounding = 0;  ///< The most that it moves a vector, while all are short.

  static double factor_at(std::uint64_t step) { return step == 0 ? 1 : 2; }
  /// Writes the next vectors over the previous ones. Returns the squared lengths of `source`.
  Lanes take(const ScaledOperator& matrix, std::uint64_t step, const VectorBlock& source,
             VectorBlock& previous) const {
    return matrix.multiply(factor_at(step) * scale, factor_at(step) * shift, -1, source, previous);
  }
  [[nodiscard]] bool is_short(const Lanes& squared) const;
};

class StepDevice;

/// What one test may use.
struct TestBudget {
  double log_chance = 0;  ///< Of passing a false claim.
  RandomBits& random;
  /// Told of each step. It may throw, to end the whole computation.
  const std::function<void()>& on_step;
  StepDevice* device = nullptr;  ///< Without one, the host takes the steps.
};

/// A true claim with a right interval passes, unless it is too narrow for double precision.
bool passes_chebyshev_test(const ScaledOperator& matrix, EigenvalueClaim claim, TestBudget budget);

}  // namespace nodeveil
