#pragma once

#include <gmpxx.h>

#include <vector>

#include "trusted/sample/random_bits.hpp"
#include "trusted/sample/scorer.hpp"

namespace nodeveil {

/// All of these must be public.
struct SamplerSettings {
  double epsilon = 0;
  double share = 1;     ///< The part of epsilon that this draw spends.
  double slack = 0.01;  ///< Tau: a bracket this narrow is as good as the score.

  /// share epsilon / (2 (1 + slack)), exactly.
  [[nodiscard]] mpq_class rate() const;
};

/// The exponential mechanism, by rejection sampling from certified brackets.
///
/// A proposal c passes when its score s is at most its threshold, and fails when s - slack is
/// above it. Whatever the envelope, the chance that a proposal is c and must pass is in proportion
/// to prior exp(-rate s), and the chance that it is c and may pass is at most exp(rate slack) times
/// that. The release comes between the first proposal that may pass and the first that must. So
/// however the cases between are decided, its chance is within exp(+-rate slack) of the exact
/// mechanism's. One node moves that by at most exp(2 rate). Together that is exp(epsilon).
Candidate sample(const std::vector<Stratum>& strata, Scorer& scorer,
                 const SamplerSettings& settings, RandomBits& random);

}  // namespace nodeveil
