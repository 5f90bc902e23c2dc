#pragma once

#include "trusted/certify/cap/flow_extension.hpp"

namespace nodeveil {

FlowAndCut find_largest_flow(const FlowNetwork& network);

}  // namespace nodeveil
