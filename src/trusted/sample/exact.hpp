#pragma once

#include <gmpxx.h>

namespace nodeveil {

/// An integer that is at least scale * exp(-exponent), and never 0, for a positive scale.
mpz_class ceil_scaled_exp(const mpq_class& scale, const mpq_class& exponent);

enum class Rounding { down, up };

/// A bound on ln(1 + `argument`), to about this many bits.
mpq_class bound_on_log1p(const mpq_class& argument, long precision, Rounding side);

// Each is true only if it is so. Both are false if `precision` bits cannot tell.
bool surely_above_log(const mpq_class& value, const mpq_class& argument, long precision);
bool surely_below_log(const mpq_class& value, const mpq_class& argument, long precision);

}  // namespace nodeveil
