#pragma once

#include "publish/noise_split.hpp"
#include "publish/table_planner.hpp"
#include "search.hpp"
#include "search/cap/largest_flow.hpp"

// The exact privacy loss of a table's noisy flows. Each count's noise is independent, so the
// largest log-ratio of the whole is the sum of theirs. One group is a release with a public cap.
namespace nodeveil::audit {

/// A sound one reads only the layout, in which secret sizes are all the same.
using Planner = std::function<TablePlan(const TableLayout& layout, const Graph& graph)>;

struct TableCase {
  std::string name;
  std::size_t groups = 1;
  bool secret = false;
  Planner planner;
};

inline std::uint64_t doubled_flow(const Adjacency& graph, std::uint32_t cap) {
  KnownGraph known(graph);
  const FlowExtension extension(known, cap);
  return extension.doubled(find_largest_flow(extension.network()));
}

inline Planner public_cap(std::uint64_t cap, bool secret) {
  return [=](const TableLayout& layout, const Graph&) {
    return plan_with_public_cap(layout, cap, secret);
  };
}

/// A cap of 1 at one end of each cell and 2 at the other, with the noise that the planner gives
/// them.
inline Planner uneven_caps(bool secret) {
  return [=](const TableLayout& layout, const Graph&) {
    TablePlan plan = layout.plan_of_cells();
    for (std::size_t at = 0; at < plan.counts.size(); ++at) {
      plan.counts[at].caps[layout.cells[at].to] = 2;
      plan.counts[at].caps[layout.cells[at].from] = 1;
    }
    split_noise(plan, std::vector<double>(plan.counts.size(), 1), 1, secret);
    return plan;
  };
}

/// The totals within and between groups.
inline Planner two_totals(bool secret) {
  return [=](const TableLayout& layout, const Graph&) {
    TablePlan plan(layout.sizes.size());
    plan.counts.resize(2);
    for (const TableLayout::Pair& cell : layout.cells) {
      plan.assign(cell.from, cell.to, cell.part());
      for (const std::size_t group : {cell.from, cell.to})
        plan.counts[cell.part()].caps[group] = group == 0 ? 2 : 1;
    }
    split_noise(plan, {1, 1}, 1, secret);
    return plan;
  };
}

inline std::vector<TableCase> table_cases(std::size_t groups) {
  std::vector<TableCase> cases;
  for (const bool secret : {false, true}) {
    cases.push_back({"a public cap of 1", groups, secret, public_cap(1, secret)});
    cases.push_back({"uneven caps", groups, secret, uneven_caps(secret)});
    cases.push_back({"two totals", groups, secret, two_totals(secret)});
  }
  return cases;
}

/// Twice each count's flow, and the rate of its noise.
using NoisyFlows = std::vector<std::pair<double, double>>;

inline NoisyFlows noisy_flows(const Rows& rows, const std::vector<std::size_t>& labels,
                              const TableCase& setting, Searches& searches) {
  std::vector<Member> members;
  for (std::size_t node = 0; node < rows.size(); ++node)
    members.push_back({std::to_string(node), std::to_string(labels[node])});
  std::vector<std::string> names;
  while (setting.secret && names.size() < setting.groups)
    names.push_back(std::to_string(names.size()));
  const Groups groups = Groups::from_members(members, names);
  std::vector<GroupSize> sizes;
  for (const std::uint64_t size : groups.sizes()) {
    const auto shown = static_cast<double>(setting.secret ? rows.size() : size);
    sizes.push_back({shown, shown});
  }
  const Graph graph = graph_of(rows);
  const TablePlan plan = setting.planner(TableLayout(sizes, 2), graph);
  NoisyFlows flows;
  for (const std::uint64_t doubled :
       GroupedGraph(graph, Roster::of(groups)).doubled_flows(plan, searches))
    flows.emplace_back(doubled, plan.counts[flows.size()].rate);
  return flows;
}

/// As a share of epsilon. Laplace noises of two scales differ without bound in their tails.
inline double loss_between(const NoisyFlows& first, const NoisyFlows& second) {
  double loss = 0;
  for (std::size_t at = 0; at < first.size(); ++at) {
    if (first[at].second != second.at(at).second) return HUGE_VAL;
    loss += first[at].second * std::abs(first[at].first - second[at].first) / 2;
  }
  return loss;
}

/// Over every labelling of the nodes and every pair of neighbours, as a share of epsilon. In secret
/// groups the last node may move or leave too.
inline double worst_table_share(const TableCase& setting, std::size_t nodes) {
  Devices devices(Execution{.threads = 1, .device = Device::cpu});
  Solvers solvers(devices);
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
      std::vector<NoisyFlows> neighbours;
      for (labels[last] = 0; labels[last] < kinds; ++labels[last]) {
        if (!setting.secret) neighbours.clear();
        for (rows[last] = 0; rows[last] <= all_below(last); ++rows[last]) {
          neighbours.push_back(noisy_flows(rows, labels, setting, solvers));
          for (const NoisyFlows& other : neighbours)
            worst = std::max(worst, loss_between(neighbours.back(), other));
        }
      }
    }
  }
  return worst;
}

}  // namespace nodeveil::audit
