#pragma once

#include <span>

#include "trusted/release/options.hpp"

// Intervals see draws and public values alone, so they cost no epsilon. docs/accuracy.md derives
// them.
namespace nodeveil {

/// `most` is the number of pairs.
Interval interval_around(std::uint64_t edges, Reach reach, double most, double confidence);

/// A proved bound on a sum of Laplace noises with these scales, each rounded.
double laplace_reach(std::span<const double> scales, double confidence);

/// For the default count. `nodes` is 0 if it is secret.
Reach drawn_cap_reach(const CountDraw& count, std::uint64_t nodes, double confidence);

}  // namespace nodeveil
