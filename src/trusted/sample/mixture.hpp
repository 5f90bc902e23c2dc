#pragma once

#include <optional>

#include "trusted/sample/sampler.hpp"

// Keeps a draw purely private although its certificates may, very rarely, be wrong.
//
// With a chance of rho = 2^-30 the draw is uniform on the N candidates. Let the certificates err
// with a chance of at most delta. The sampler is then within delta of one whose certificates never
// do, and that one is private. Every candidate has a chance of at least rho / N, which absorbs the
// difference if delta (1 + e^epsilon) <= (e^epsilon - 1) rho / N.
namespace nodeveil {

/// The logarithm of a delta that is small enough: half of rho tanh(epsilon / 2) / N.
double log_allowed_error(const std::vector<Stratum>& strata, const SamplerSettings& settings);

/// A uniform candidate with a chance of 2^-`bits`, and otherwise nothing.
std::optional<Candidate> rarely_uniform(const std::vector<Stratum>& strata, RandomBits& random,
                                        int bits = 30);

}  // namespace nodeveil
