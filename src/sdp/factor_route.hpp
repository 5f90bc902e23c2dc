#pragma once

#include "device/devices.hpp"
#include "sdp/deadline.hpp"
#include "sdp/sdp_data.hpp"

namespace nodeveil {

/// Solves a problem that only fixes the diagonal of Y. It returns nothing if ADMM suits the problem
/// better, or should take over. `warm` is the last solve's unit rows, or empty.
std::optional<Solution> solve_by_factors(const SdpData& data, const SolveOptions& options,
                                         Devices& devices, const Deadline& deadline,
                                         std::vector<double>& warm);

}  // namespace nodeveil
