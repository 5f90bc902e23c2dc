#pragma once

#include "trusted/read/edge_collector.hpp"
#include "trusted/read/roster.hpp"
#include "trusted/release/count.hpp"

namespace nodeveil {

/// The most cells that differ between neighbours. A node's edges lie in the k cells of its group.
/// If it may also move to another group, that adds k more, and the two sets share one.
inline std::size_t cells_touched(std::size_t groups, bool secret) {
  return secret ? 2 * groups - 1 : groups;
}

/// A graph as one graph for each pair of groups a <= b. Between neighbours, a cell that differs
/// does so at one node. So the cells' epsilons add up over `cells_touched`.
class GroupTable {
 public:
  /// Throws `InputError` if a public roster lacks an id.
  GroupTable(const Graph& graph, const Roster& roster);

  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  [[nodiscard]] CountPlan plan_of(std::size_t cell, double epsilon,
                                  std::optional<std::uint64_t> cap) const;
  /// Each cell can be taken once, by any thread.
  Adjacency take(std::size_t cell);

 private:
  struct TableCell {
    std::size_t from;
    std::size_t to;
    EdgeCollector rows;
  };

  const Roster& roster_;
  std::vector<TableCell> cells_;
};

/// Draws every cell, side by side. Each has its own randomness, so the threads change nothing.
std::vector<CountDraw> draw_table(GroupTable& table, double epsilon,
                                  std::optional<std::uint64_t> cap, Searches& searches,
                                  RandomBits& random);

}  // namespace nodeveil
