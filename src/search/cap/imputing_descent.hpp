#pragma once

#include "search/cap/cap_lp.hpp"

namespace nodeveil {

/// Improves a point of the imputing score by the primal-dual hybrid gradient method, and returns
/// the mean of the iterates. A step costs a small part of one of ADMM, and soon gives the two
/// digits that a large score needs.
CapPoint descend_imputing(const WorkingSet& set, const CapQuery& query, const CapPoint& start,
                          std::uint64_t steps);

}  // namespace nodeveil
