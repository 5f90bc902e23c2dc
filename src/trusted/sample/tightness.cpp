#include "trusted/sample/tightness.hpp"

#include <cmath>

namespace nodeveil {

bool Tightness::holds(Bracket bracket) const {
  const mpq_class lower(bracket.lower);
  return std::isfinite(bracket.upper) &&
         mpq_class(bracket.upper) - lower <= mpq_class(slack) + mpq_class(relative_slack) * lower;
}

mpq_class Tightness::level(double score, long precision, Rounding side) const {
  const mpq_class gamma(relative_slack);
  mpq_class steps = mpq_class(score) / (1 + mpq_class(slack));
  if (gamma == 0) return steps;
  // L is this Pade approximant. It is 0 at 0, and its slope is above that of ln(1 + gamma) by
  // gamma^3 / ((1 + gamma) (3 + 2 gamma)^2).
  const mpq_class unit = gamma * (6 + gamma) / (6 + 4 * gamma);
  return bound_on_log1p(gamma * steps, precision, side) / unit;
}

// The logarithm of a rational other than 1 is irrational, so the two sides come to agree.
mpz_class Tightness::whole_level(double score) const {
  for (long precision = 64;; precision *= 2) {
    mpz_class low(level(score, precision, Rounding::down));
    if (low == mpz_class(level(score, precision, Rounding::up))) return low;
  }
}

double Tightness::rough_level(double score) const {
  const double steps = score / (1 + slack);
  return relative_slack > 0x1p-60 ? std::log1p(relative_slack * steps) / std::log1p(relative_slack)
                                  : steps;
}

double Tightness::rough_score(double level) const {
  return (1 + slack) * (relative_slack > 0x1p-60
                            ? std::expm1(level * std::log1p(relative_slack)) / relative_slack
                            : level);
}

}  // namespace nodeveil
