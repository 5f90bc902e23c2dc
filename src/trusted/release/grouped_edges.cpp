#include "trusted/release/grouped_edges.hpp"

#include <utility>

#include "trusted/refusal.hpp"

namespace nodeveil {
namespace {

TableCaps caps_of(const TablePlan& plan) {
  TableCaps asked{plan.counts.size()};
  for (std::size_t own = 0; own < plan.groups; ++own) {
    for (std::size_t other = 0; other < plan.groups; ++other) {
      const std::size_t count = plan.count_of(own, other);
      asked.count_of.push_back(static_cast<std::uint32_t>(count));
      // A count with no caps has no flow to find.
      asked.caps.push_back(plan.counts[count].caps.empty() ? std::uint32_t{max_nodes}
                                                           : plan.counts[count].cap_of(own));
    }
  }
  return asked;
}

}  // namespace

GroupedGraph::GroupedGraph(const Graph& graph, const Roster& roster)
    : roster_(roster), whole_(Adjacency::of(graph)), groups_(roster.groups_in(graph)) {
  if (!roster.secret) return;
  std::vector<std::uint64_t> starts{0};
  std::vector<Node> kept;
  kept.reserve(whole_.entries().size());
  for (Node node = 0; node < whole_.stored(); ++node) {
    for (const Node other : whole_.neighbours(node)) {
      if (groups_[node] != Roster::no_group && groups_[other] != Roster::no_group)
        kept.push_back(other);
    }
    starts.push_back(kept.size());
  }
  trimmed_.emplace(whole_.nodes(), std::move(starts), std::move(kept));
}

std::vector<std::uint64_t> GroupedGraph::doubled_flows(const TablePlan& plan,
                                                       Searches& searches) const {
  const Adjacency& graph = lists();
  std::vector<std::uint64_t> ends(plan.counts.size());
  std::vector<std::vector<CappedNode>> capped(plan.counts.size());
  std::vector<Node> by_group(plan.groups);
  std::vector<Node> degrees(plan.counts.size());
  for (Node node = 0; node < graph.stored(); ++node) {
    if (graph.degree(node) == 0) continue;
    const std::size_t own = groups_[node];
    for (const Node other : graph.neighbours(node)) ++by_group[groups_[other]];
    for (std::size_t group = 0; group < plan.groups; ++group)
      degrees.at(plan.count_of(own, group)) += std::exchange(by_group[group], 0);
    for (std::size_t group = 0; group < plan.groups; ++group) {
      const std::size_t count = plan.count_of(own, group);
      const Node degree = std::exchange(degrees[count], 0);
      if (degree == 0) continue;
      ends[count] += degree;
      if (const Node cap = plan.counts[count].cap_of(own); degree > cap)
        capped[count].push_back({node, cap, degree});
    }
  }
  std::vector<std::uint64_t> flows(plan.counts.size());
  for (std::size_t count = 0; count < flows.size(); ++count) {
    if (plan.counts[count].caps.empty()) continue;
    const FlowExtension extension(graph, ends[count] / 2, capped[count], [&](Node from, Node to) {
      return plan.count_of(groups_[from], groups_[to]) == count;
    });
    flows[count] = extension.doubled(searches.largest_flow(extension.network()));
  }
  return flows;
}

std::vector<std::uint64_t> GroupedSource::doubled_flows(const TablePlan& plan,
                                                        Searches& searches) const {
  const TableCore core = source_.above_caps(caps_of(plan));
  std::uint64_t left = known_->ranking().edges();
  for (const std::uint64_t edges : core.edges) {
    require_of_source(edges <= left, "a table has more edges than the graph");
    left -= edges;
  }
  require_of_source(core.edges.size() == plan.counts.size() && left == 0,
                    "a table does not count every edge");
  std::vector<Node> degrees;
  std::vector<std::vector<CappedNode>> capped(plan.counts.size());
  std::vector<std::uint64_t> touched(plan.counts.size());
  for (const auto [count, group, degree] : core.nodes) {
    require_of_source(count < plan.counts.size() && group < plan.groups &&
                          degree > plan.counts[count].cap_of(group),
                      "a node is not above a cap");
    capped[count].push_back(
        {static_cast<Node>(degrees.size()), plan.counts[count].cap_of(group), degree});
    degrees.push_back(degree);
    touched[count] += degree;
  }
  const Adjacency inner = inner_lists(degrees, core.inner_edges);
  for (const Edge edge : core.inner_edges) {
    const NodeAboveCap from = core.nodes[edge.from];
    const NodeAboveCap to = core.nodes[edge.to];
    require_of_source(from.count == to.count && from.count == plan.count_of(from.group, to.group),
                      "an inner edge is not in the count of its ends");
    --touched[from.count];
  }
  std::vector<std::uint64_t> flows(plan.counts.size());
  for (std::size_t count = 0; count < flows.size(); ++count) {
    require_of_source(touched[count] <= core.edges[count], "a core has more edges than its count");
    if (plan.counts[count].caps.empty()) continue;
    const FlowExtension extension(inner, core.edges[count], capped[count],
                                  [](Node, Node) { return true; });
    flows[count] = extension.doubled(searches.largest_flow(extension.network()));
  }
  return flows;
}

Roster roster_of(const CoreSource& source) {
  std::vector<std::string> names;
  names.reserve(source.groups.size());
  for (const Group& group : source.groups) names.push_back(group.name);
  Roster roster(std::move(names), source.groups_are_secret);
  for (std::size_t at = 0; at < source.groups.size(); ++at) {
    roster.sizes[at] = source.groups[at].size.value_or(max_nodes + 1);
    if (roster.sizes[at] > max_nodes || (roster.sizes[at] == 0 && !roster.secret))
      throw OptionError("each group of a source needs its size, from 1 if it is public");
  }
  return roster;
}

}  // namespace nodeveil
