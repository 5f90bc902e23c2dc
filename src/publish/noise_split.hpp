#pragma once

#include "trusted/release/table_plan.hpp"

namespace nodeveil {

/// Scales all the rates so that the plan spends this share of epsilon, less a margin for rounding.
void spend_share(TablePlan& plan, double share, bool secret);

/// Sets the rates that give the least weighted sum of noise scales for this share.
void split_noise(TablePlan& plan, const std::vector<double>& weights, double share, bool secret);

}  // namespace nodeveil
