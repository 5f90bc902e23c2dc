#pragma once

#include <gmpxx.h>

#include <vector>

#include "trusted/sample/cells.hpp"
#include "trusted/sample/proposal.hpp"

namespace nodeveil {

/// A lower bound g on the level of the score, constant on each cell, with exact integer weights.
///
/// A candidate's weight is 2^320 prior exp(-rate (level of floor - base)), rounded up to an
/// integer, and g is *defined* by weight = 2^320 prior exp(-rate (g - base)). So draws follow prior
/// exp(-rate g) exactly, and rounding up only lowers g. It also clamps g, since no weight is
/// below 1.
class Envelope {
 public:
  Envelope(const std::vector<Stratum>& strata, std::vector<Cell> cells,
           const SamplerSettings& settings);

  Proposal propose(RandomBits& random) const;

 private:
  std::vector<Cell> cells_;
  SamplerSettings settings_;
  mpq_class base_;
  std::vector<mpq_class> scales_;   // 2^320 prior, by stratum.
  std::vector<mpz_class> weights_;  // Of one candidate, by cell.
  std::vector<mpz_class> running_totals_;
};

}  // namespace nodeveil
