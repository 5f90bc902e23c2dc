#pragma once

#include "search/program.hpp"

namespace nodeveil {

/// The `bend` of the spectral score. That of the convex cap score is 0.
double spectral_bend(std::uint64_t nodes, double tolerance);

/// Brackets many counts of one stratum to within `gap`, in the order given, sharing work among
/// them. No release uses it.
///
/// At a share a of the way between two counts w apart, with scores of at most u, the score must be
/// at most `bend` a (1 - a) w u above their chord.
std::vector<Bracket> score_grid(Devices& devices, Program& program, double bend, double parameter,
                                const std::vector<double>& counts, double gap);

}  // namespace nodeveil
