#pragma once

#include <gmpxx.h>

#include <vector>

#include "trusted/sample/random_bits.hpp"
#include "trusted/sample/scorer.hpp"
#include "trusted/sample/settings.hpp"

namespace nodeveil {

struct Accepted {
  Candidate candidate;
  std::size_t index = 0;  ///< In the last batch, which stays open.
};

/// The exponential mechanism, by rejection sampling from certified brackets.
///
/// A proposal c must pass when the level of its score s is at most its threshold, and may pass only
/// when that of s- is, as `Tightness` defines them. Whatever the envelope, the chance that a
/// proposal is c and must pass is the weight of s over some Z, and the chance that it is c and may
/// pass is at most the weight of s- over Z. The release comes between the first proposal that may
/// pass and the first that must. So however the cases between are decided, its chance is at most
/// may(c) / (sum of must), and at least must(c) / (sum of may). A graph's may-weight is at most
/// exp(rate) times its neighbour's must-weight. Using that twice gives exp(2 rate).
Accepted sample(const std::vector<Stratum>& strata, Scorer& scorer, const SamplerSettings& settings,
                RandomBits& random);

}  // namespace nodeveil
