#pragma once

#include "sdp/conic_form.hpp"
#include "sdp/deadline.hpp"
#include "solver/gram_method.hpp"

namespace nodeveil {

/// What a solve leaves for the next, whose matrices F_i must be the same.
struct AdmmMemory {
  std::optional<SdpPoint> point;
  Vector by_axis;
  std::optional<Problem> problem;  ///< Under that scaling.
  GramMethod method;               ///< That of the problem, if there is one.
};

Solution solve_by_admm(const SdpData& data, const SolveOptions& options, Devices& devices,
                       const Deadline& deadline, AdmmMemory& memory);

}  // namespace nodeveil
