#pragma once

#include <optional>

#include "publish/table_estimate.hpp"
#include "trusted/release/group_table.hpp"

// Chooses a table's queries, from public values and earlier answers. docs/tables.md has the method.
namespace nodeveil {

/// The public values of a table.
struct TableRequest {
  std::vector<Group> groups;  ///< With no sizes if they are secret.
  double epsilon = 0;
  double confidence = 0;
  std::optional<std::uint64_t> cap = std::nullopt;

  [[nodiscard]] bool is_secret() const { return !groups.front().size; }
};

/// Spends all of epsilon, with caps of its own choosing.
TableEvidence measure_table(TableQueries& queries, const TableRequest& request,
                            const TableConstants& constants);

/// With a public cap, each cell that one node can touch gets an equal part of epsilon.
TablePlan plan_with_public_cap(const TableLayout& layout, std::uint64_t cap, bool secret);
TableEvidence measure_with_public_cap(TableQueries& queries, const TableRequest& request);

}  // namespace nodeveil
