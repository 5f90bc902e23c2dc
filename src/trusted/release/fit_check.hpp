#pragma once

#include <algorithm>

#include "trusted/sample/laplace.hpp"
#include "trusted/sample/tightness.hpp"

namespace nodeveil {

/// Publishes roughly the score of the drawn candidate. All of these must be public.
///
/// Whichever tight brackets two neighbouring graphs get, the levels of their lower ends are within
/// 1, and so are the whole parts of those. So this costs share epsilon.
struct FitCheck {
  double epsilon = 0;
  double share = 0;
  Tightness tight = {};
  std::uint64_t top_level = 0;

  [[nodiscard]] std::uint64_t noisy_level(double tight_lower, RandomBits& random) const {
    const mpz_class noisy = tight.whole_level(tight_lower) +
                            discrete_laplace(mpq_class(share) * mpq_class(epsilon), random);
    return std::clamp<mpz_class>(noisy, 0, top_level).get_ui();
  }
};

}  // namespace nodeveil
