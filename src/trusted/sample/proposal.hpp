#pragma once

#include <gmpxx.h>

#include "nodeveil/score.hpp"
#include "trusted/sample/random_bits.hpp"
#include "trusted/sample/scorer.hpp"
#include "trusted/sample/settings.hpp"

namespace nodeveil {

enum class Verdict { undecided, rejected, accepted };

/// A candidate c with its threshold g(c) + E / rate, where E = -log U is drawn from Exp(1).
/// The envelope at c is fixed at the draw, as g(c) = base + log(ratio) / rate.
class Proposal {
 public:
  Proposal(Candidate candidate, const SamplerSettings& settings, mpq_class base, mpq_class ratio,
           RandomBits& random);

  [[nodiscard]] Candidate candidate() const { return candidate_; }

  /// Never rejects a score s whose level is at most the threshold, nor accepts unless that of s-
  /// is.
  Verdict judge(Bracket bracket, RandomBits& random);
  /// As a score, in floating point, for the search alone.
  [[nodiscard]] double rough_threshold() const;

 private:
  bool exceeds_threshold(double score, RandomBits& random);

  Candidate candidate_;
  SamplerSettings settings_;
  mpq_class base_;
  mpq_class ratio_;
  // U is between `uniform_` and `uniform_` + 1, over 2^`bits_`. More bits are drawn on need.
  mpz_class uniform_;
  long bits_ = 64;
};

}  // namespace nodeveil
