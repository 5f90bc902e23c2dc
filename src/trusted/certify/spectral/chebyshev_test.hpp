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

/// What one test may use.
struct TestBudget {
  double log_chance = 0;  ///< Of passing a false claim.
  RandomBits& random;
  /// Told of each step. It may throw, to end the whole computation.
  const std::function<void()>& on_step;
};

/// A true claim with a right interval passes, unless it is too narrow for double precision.
bool passes_chebyshev_test(const ScaledOperator& matrix, EigenvalueClaim claim, TestBudget budget);

}  // namespace nodeveil
