#pragma once

#include "nodeveil/plan.hpp"

namespace nodeveil {

/// What `PlanOptions::reserved` holds.
struct AddedPlanOptions {
  std::optional<std::uint64_t> cap;
  std::vector<std::uint64_t> group_sizes;
  bool secret_groups = false;
  std::optional<std::uint64_t> max_degree;
};

struct TableForecast {
  double summed_error = 0;  ///< Its median, in edges.
  double total_error = 0;   ///< With the confidence asked for.
  Reach total_reach;
};

/// Runs the planner on made-up tables that have the expected sizes and degrees.
TableForecast forecast_table(const PlanOptions& options, double epsilon);

}  // namespace nodeveil
