#pragma once

#include <array>
#include <vector>

#include "publish/degree_model.hpp"
#include "trusted/release/table_plan.hpp"

namespace nodeveil {

/// The edges between groups, and those within them.
enum Part : std::size_t { between_groups, within_groups };
template <class Value>
using ByPart = std::array<Value, 2>;

/// A secret size is known only roughly.
struct GroupSize {
  double likely = 0;
  double most = 0;
};

/// The cells a <= b of a table, in order, and what the groups' sizes say of them.
struct TableLayout {
  struct Pair {
    [[nodiscard]] Part part() const { return from == to ? within_groups : between_groups; }

    std::size_t from = 0;
    std::size_t to = 0;
    EdgeBlock block;   ///< With caps that cut nothing.
    double share = 0;  ///< Of its part's edges, as the prior has it.
  };

  TableLayout(std::vector<GroupSize> group_sizes, double size_power);

  /// A count for each cell, with no caps yet.
  [[nodiscard]] TablePlan plan_of_cells() const;

  std::vector<GroupSize> sizes;
  std::vector<Pair> cells;
  double nodes = 0;
  ByPart<double> pairs{};
};

/// A noisy flow, and how it was taken.
struct Measurement {
  EdgeBlock block;
  double value = 0;
  double scale = 0;
};

}  // namespace nodeveil
