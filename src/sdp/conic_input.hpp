#pragma once

#include "nodeveil/conic.hpp"
#include "sdp/sdp_data.hpp"

// A problem in memory, as an SDP with F_0 = -constants and F_i = -A_i. Each call throws
// `InputError`, and then changes nothing.
namespace nodeveil {

SdpData conic_data(SparseColumns matrix, std::span<const double> constants,
                   std::span<const double> costs, const ConeSizes& cones);
void replace_costs(SdpData& data, std::span<const double> costs);
void replace_constants(SdpData& data, std::span<const double> constants);
void replace_quadratic(SdpData& data, SparseColumns matrix);

/// The non-negative rows whose constants are infinite. A solve ignores their coefficients.
std::vector<std::uint32_t> infinite_rows(const SdpData& data);

}  // namespace nodeveil
