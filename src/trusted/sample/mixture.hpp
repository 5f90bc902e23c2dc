#pragma once

#include <optional>

#include "trusted/sample/sampler.hpp"

// Keeps a draw purely private although its certificates may, very rarely, be wrong.
//
// With a chance of rho = 2^-30 the outcome is uniform on its N values: each is a candidate with one
// level of the check of fit. Let the certificates err with a chance of at most delta. The outcome
// is then within delta of one whose certificates never do, and that one is private. Every value has
// a chance of at least rho / N, which absorbs the difference if
// delta (1 + e^epsilon) <= (e^epsilon - 1) rho / N.
namespace nodeveil {

/// The logarithm of a delta that is small enough: half of rho tanh(epsilon / 2) / N. The epsilon of
/// the draw alone is less than that of the pair, which only lowers it.
double log_allowed_error(const std::vector<Stratum>& strata, const SamplerSettings& settings,
                         std::uint64_t levels = 1);

/// A uniform candidate with a chance of 2^-`bits`, and otherwise nothing.
std::optional<Candidate> rarely_uniform(const std::vector<Stratum>& strata, RandomBits& random,
                                        int bits = 30);

}  // namespace nodeveil
