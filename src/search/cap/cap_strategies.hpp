#pragma once

#include <vector>

#include "trusted/certify/cap/cap_bounds.hpp"

// Points of the cap program that need no solver. They dispose of far candidates.

namespace nodeveil {

/// One each for too many edges, too few edges, and degrees above the cap.
std::vector<CapDual> simple_duals(const WorkingSet& set, const CapQuery& query);

/// Trims each node to the cap, then removes nodes by falling degree until the edges fit in t.
CapPrimal simple_primal(const WorkingSet& set, const CapQuery& query);

/// Lowers y towards 1 - x_u - x_v where a row is violated. That is free, and spares the
/// certificate from raising x.
CapPrimal shed_optional_edges(const WorkingSet& set, const CapQuery& query, CapPrimal primal);

}  // namespace nodeveil
