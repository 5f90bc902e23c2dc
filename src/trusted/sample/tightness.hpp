#pragma once

#include <gmpxx.h>

#include "nodeveil/score.hpp"
#include "trusted/sample/exact.hpp"

namespace nodeveil {

/// When a bracket is as good as its score, and the scale on which that is so.
///
/// A bracket is tight if hi - lo <= tau + gamma lo. Its lo is then at least s-, where
/// s = (1 + gamma) s- + tau. Let h(s) = 1 + gamma s / (1 + tau), so that h(s + 1) = (1 + gamma)
/// h(s-). The level of s is ln h(s) / L, for a rational L >= ln(1 + gamma), and s / (1 + tau) if
/// gamma is 0. So every level from that of s- to that of s + 1 lies within 1 of every other.
struct Tightness {
  double slack = 0.01;        ///< tau
  double relative_slack = 0;  ///< gamma

  [[nodiscard]] bool holds(Bracket bracket) const;
  /// A bound on the level of a score that is not negative, to about this many bits.
  [[nodiscard]] mpq_class level(double score, long precision, Rounding side) const;
  /// The whole part of that level, exactly.
  [[nodiscard]] mpz_class whole_level(double score) const;

  // In floating point, for what privacy does not rest on.
  [[nodiscard]] double rough_level(double score) const;
  [[nodiscard]] double rough_score(double level) const;
  [[nodiscard]] double width(double lower) const { return slack + relative_slack * lower; }
  [[nodiscard]] double least_lower(double upper) const {
    return (upper - slack) / (1 + relative_slack);
  }
};

}  // namespace nodeveil
