#pragma once

#include "score/program.hpp"

namespace nodeveil {

enum class Shape { convex, any };

/// Brackets many counts of one rung to within `gap`, in the order given, sharing work among them.
/// No release uses it.
std::vector<Bracket> sweep(Devices& devices, Program& program, Shape shape, double parameter,
                           const std::vector<double>& counts, double gap);

}  // namespace nodeveil
