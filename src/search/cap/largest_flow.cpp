#include "search/cap/largest_flow.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>
#include <numeric>

namespace nodeveil {

FlowAndCut find_largest_flow(const FlowNetwork& network) {
  using Network =
      boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                         boost::no_property, std::uint32_t, std::size_t>;
  using Slot = boost::graph_traits<Network>::edge_descriptor;
  // Each arc has a slot at its tail, and its reverse has one at its head.
  std::vector<std::size_t> next(network.vertices + 1);
  for (const FlowNetwork::Arc arc : network.arcs) {
    ++next[arc.from + 1];
    ++next[arc.to + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::pair<std::uint32_t, std::uint32_t>> ends(next.back());
  std::vector<std::int64_t> capacities(ends.size());
  std::vector<Slot> reverses(ends.size());
  std::vector<std::size_t> slots;
  slots.reserve(network.arcs.size());
  for (const FlowNetwork::Arc arc : network.arcs) {
    const std::size_t forward = slots.emplace_back(next[arc.from]++);
    const std::size_t backward = next[arc.to]++;
    ends[forward] = {arc.from, arc.to};
    ends[backward] = {arc.to, arc.from};
    capacities[forward] = arc.capacity;
    reverses[forward] = {arc.to, backward};
    reverses[backward] = {arc.from, forward};
  }
  Network graph(boost::edges_are_sorted, ends.begin(), ends.end(),
                static_cast<std::uint32_t>(network.vertices), ends.size());
  std::vector<std::int64_t> residuals(ends.size());
  const auto by_slot = [&](auto& values) {
    return boost::make_iterator_property_map(values.begin(), get(boost::edge_index, graph));
  };
  if (!ends.empty()) {
    boost::push_relabel_max_flow(graph, FlowNetwork::source, FlowNetwork::sink, by_slot(capacities),
                                 by_slot(residuals), by_slot(reverses),
                                 get(boost::vertex_index, graph));
  }

  FlowAndCut found{{}, std::vector<bool>(network.vertices)};
  for (const std::size_t slot : slots) found.flows.push_back(capacities[slot] - residuals[slot]);
  // The cut is what the source can still reach.
  found.on_source_side[FlowNetwork::source] = true;
  for (std::vector<std::uint32_t> open{FlowNetwork::source}; !open.empty();) {
    const std::uint32_t vertex = open.back();
    open.pop_back();
    for (std::size_t slot = vertex == 0 ? 0 : next[vertex - 1]; slot < next[vertex]; ++slot) {
      const std::uint32_t head = ends[slot].second;
      if (residuals[slot] == 0 || found.on_source_side[head]) continue;
      found.on_source_side[head] = true;
      open.push_back(head);
    }
  }
  return found;
}

}  // namespace nodeveil
