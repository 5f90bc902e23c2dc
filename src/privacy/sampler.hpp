#pragma once

#include <gmpxx.h>

#include <vector>

#include "privacy/random_bits.hpp"
#include "privacy/scorer.hpp"

namespace nodeveil {

/// All of these must be public.
struct SamplerSettings {
  double epsilon = 0;
  double share = 1;     ///< The part of epsilon that this draw spends.
  double slack = 0.05;  ///< Tau: a bracket this narrow is as good as the score.
  std::size_t batch_size = 1;

  /// share epsilon / (2 (1 + slack)), exactly.
  [[nodiscard]] mpq_class rate() const;
};

/// The exponential mechanism, by rejection sampling from certified brackets.
///
/// A proposal c passes when its score s is at most its threshold, and fails when s - slack is
/// above it. So whatever the envelope, it is drawn and passes with a chance between 1 and
/// exp(rate slack) times prior exp(-rate s), times a factor that is the same for every c. One node
/// moves s by at most 1, so it moves each weight, and their sum, by at most exp(rate (1 + slack)).
/// Together that is exp(epsilon).
Candidate sample(const std::vector<Rung>& rungs, Scorer& scorer, const SamplerSettings& settings,
                 RandomBits& random);

}  // namespace nodeveil
