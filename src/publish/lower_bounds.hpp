#pragma once

#include <vector>

#include "nodeveil/plan.hpp"

namespace nodeveil {

/// The paper's three lower bounds on the relative error, with the constants of their proofs.
std::vector<LowerBound> paper_lower_bounds(const PlanOptions& options, double epsilon);

}  // namespace nodeveil
