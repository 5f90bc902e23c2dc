#include "trusted/release/group_table.hpp"

#include <cmath>

#include "trusted/threads.hpp"

namespace nodeveil {

GroupTable::GroupTable(const Graph& graph, const Roster& roster) : roster_(roster) {
  const std::size_t count = roster.names.size();
  std::vector<std::size_t> first_cells;
  for (std::size_t from = 0; from < count; ++from) {
    first_cells.push_back(cells_.size());
    for (std::size_t to = from; to < count; ++to) cells_.push_back({from, to, {}});
  }

  // A cell numbers the nodes of its first group, and then those of its second.
  const Adjacency& lists = Adjacency::of(graph);
  const std::vector<std::uint8_t> groups = roster.groups_in(graph);
  std::vector<Node> places(groups.size());
  std::vector<Node> present(count);
  for (Node node = 0; node < groups.size(); ++node) {
    if (groups[node] != Roster::no_group) places[node] = present[groups[node]]++;
  }
  for (Node node = 0; node < groups.size(); ++node) {
    const std::size_t from = groups[node];
    for (const Node other : lists.neighbours(node)) {
      const std::size_t to = groups[other];
      if (to == Roster::no_group || to < from || (to == from && other < node)) continue;
      cells_[first_cells[from] + to - from].rows.add(
          places[node], places[other] + (to == from ? 0 : present[from]));
    }
  }
}

CountPlan GroupTable::plan_of(std::size_t cell, double epsilon,
                              std::optional<std::uint64_t> cap) const {
  const auto parts = static_cast<double>(cells_touched(roster_.names.size(), roster_.secret));
  double share = 1 / parts;
  if (mpq_class(share) * parts > 1) share = std::nextafter(share, 0);
  CountPlan plan{.budget = {epsilon, share}, .public_cap = cap};
  if (roster_.secret) return plan;
  const std::uint64_t first = roster_.sizes[cells_[cell].from];
  const std::uint64_t second = roster_.sizes[cells_[cell].to];
  const bool within = cells_[cell].from == cells_[cell].to;
  plan.nodes = within ? first : first + second;
  plan.most_edges = within ? first * (first - 1) / 2 : first * second;
  if (cap && !within) plan.public_cap = std::min(*cap, std::max(first, second));
  return plan;
}

Adjacency GroupTable::take(std::size_t cell) {
  GraphSource dropped;
  return cells_[cell].rows.finish(plan_of(cell, 1, std::nullopt).nodes, dropped);
}

std::vector<CountDraw> draw_table(GroupTable& table, double epsilon,
                                  std::optional<std::uint64_t> cap, Searches& searches,
                                  RandomBits& random) {
  std::vector<RandomBits> streams;
  while (streams.size() < table.size()) streams.push_back(random.branch());
  std::vector<CountDraw> counts(table.size());
  Threads(searches.threads()).for_each(table.size(), [&](std::size_t cell) {
    counts[cell] = draw_count(table.take(cell), table.plan_of(cell, epsilon, cap),
                              *searches.branch(), streams[cell]);
  });
  return counts;
}

}  // namespace nodeveil
