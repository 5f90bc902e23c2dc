#pragma once

#include "search.hpp"
#include "search/cap/largest_flow.hpp"
#include "trusted/release/group_table.hpp"

// The exact privacy loss of a table. Its cells are independent, so the largest log-ratio of the
// whole is the sum of theirs, in one direction. One group is a release with no table.
namespace nodeveil::audit {

struct TableCase {
  std::size_t groups = 1;
  bool secret = false;
  std::optional<std::uint64_t>
      cap;  ///< Secret groups need one, since their counts have no small bound.
};

inline std::uint64_t doubled_flow(const Adjacency& graph, std::uint32_t cap) {
  const FlowExtension extension(graph, cap);
  return extension.doubled(find_largest_flow(extension.network()));
}

inline constexpr double table_epsilon = epsilons[1];

/// Each cell's log-chances, and what the sampler's slack can add to their ratios. With a cap, they
/// are those of 2 F plus the noise, on a range beyond which the ratios stay as they are.
inline std::vector<std::pair<std::vector<double>, double>> cell_chances(
    const Rows& rows, const std::vector<std::size_t>& labels, TableCase setting, double overspend) {
  std::vector<Member> members;
  for (std::size_t node = 0; node < rows.size(); ++node)
    members.push_back({std::to_string(node), std::to_string(labels[node])});
  std::vector<std::string> names;
  while (setting.secret && names.size() < setting.groups)
    names.push_back(std::to_string(names.size()));
  const Groups groups = Groups::from_members(members, names);
  GroupTable table(graph_of(rows), Roster::of(groups));
  std::vector<std::pair<std::vector<double>, double>> cells(table.size());
  for (std::size_t cell = 0; cell < table.size(); ++cell) {
    CountPlan plan = table.plan_of(cell, table_epsilon, setting.cap);
    plan.budget.share *= overspend;
    Adjacency lists = table.take(cell);
    auto& [logs, slack] = cells[cell];
    if (setting.cap) {
      const auto centre = static_cast<double>(doubled_flow(lists, plan.cap()));
      for (std::size_t value = 0; value <= rows.size() * rows.size(); ++value)
        logs.push_back(-plan.laplace_rate().get_d() *
                       std::abs(static_cast<double>(value) - centre));
      continue;
    }
    GraphSource source;
    IdTable ids;
    const Distributions all =
        exponential(tight_scores(IdTable::graph_of(std::move(lists), source, ids), plan.domain()),
                    plan.budget.share);
    for (const auto& entry : all[1]) logs.push_back(entry.second);
    slack = 2 * plan.budget.rate().get_d() * plan.budget.slack;
  }
  return cells;
}

/// Over every labelling of the nodes and every pair of neighbours, as a share of epsilon. In secret
/// groups the last node may move or leave too. `overspend` multiplies each cell's share, as a
/// fault.
inline double worst_table_share(TableCase setting, std::size_t nodes, double overspend = 1) {
  const std::size_t last = nodes - 1;
  const std::size_t kinds = setting.groups + (setting.secret ? 1 : 0);
  double worst = 0;
  std::vector<std::size_t> labels(nodes);
  // Every graph on the others is tried, so their labels may as well rise.
  for (std::size_t code = 0; static_cast<double>(code) < std::pow(kinds, last); ++code) {
    for (std::size_t node = 0, rest = code; node < last; ++node, rest /= kinds)
      labels[node] = rest % kinds;
    if (!std::is_sorted(labels.begin(), labels.end() - 1)) continue;
    for (std::uint64_t edges = 0; edges <= all_below(last * (last - 1) / 2); ++edges) {
      Rows rows(nodes);
      for (std::size_t node = 1; node < last; ++node)
        rows[node] = edges >> (node * (node - 1) / 2) & all_below(node);
      std::vector<std::vector<std::pair<std::vector<double>, double>>> neighbours;
      for (labels[last] = 0; labels[last] < (setting.secret ? kinds : 1); ++labels[last]) {
        for (rows[last] = 0; rows[last] <= all_below(last); ++rows[last])
          neighbours.push_back(cell_chances(rows, labels, setting, overspend));
      }
      for (const auto& first : neighbours) {
        for (const auto& second : neighbours) {
          double loss = 0;
          for (std::size_t cell = 0; cell < first.size(); ++cell) {
            const double largest = std::inner_product(
                first[cell].first.begin(), first[cell].first.end(), second[cell].first.begin(), 0.0,
                [](double a, double b) { return std::max(a, b); }, std::minus());
            loss += largest > 0 ? largest + first[cell].second : 0;
          }
          worst = std::max(worst, loss / table_epsilon);
        }
      }
    }
  }
  return worst;
}

}  // namespace nodeveil::audit
