#include "trusted/certify/cap/flow_extension.hpp"

#include <algorithm>
#include <stdexcept>

namespace nodeveil {

namespace {

FlowExtension with_one_cap(KnownGraph& graph, std::uint32_t cap) {
  while (graph.ranking().unseen_degree() > cap) graph.enlarge();
  const DegreeRanking& ranking = graph.ranking();
  std::vector<CappedNode> capped;
  for (Node node = 0; node < ranking.known().stored(); ++node) {
    if (ranking.degree(node) > cap) capped.push_back({node, cap, ranking.degree(node)});
  }
  return {ranking.known(), ranking.edges(), capped, [](Node, Node) { return true; }};
}

}  // namespace

FlowExtension::FlowExtension(KnownGraph& graph, std::uint32_t cap)
    : FlowExtension(with_one_cap(graph, cap)) {}

FlowExtension::FlowExtension(const Adjacency& graph, std::uint64_t edges,
                             std::span<const CappedNode> capped,
                             const std::function<bool(Node, Node)>& holds)
    : network_{2 + 2 * capped.size(), {}}, free_flow_(2 * edges) {
  // A capped node has a left copy, and a right one just after it.
  const auto left_of = [&](auto place) {
    return static_cast<std::uint32_t>(2 + 2 * (place - capped.begin()));
  };
  for (auto own = capped.begin(); own != capped.end(); ++own) {
    const std::uint32_t left = left_of(own);
    std::uint32_t below_cap = own->degree;
    for (const Node other : graph.neighbours(own->node)) {
      if (!holds(own->node, other)) continue;
      const auto place = std::ranges::lower_bound(capped, other, {}, &CappedNode::node);
      if (place == capped.end() || place->node != other) continue;
      --below_cap;
      network_.arcs.push_back({left, left_of(place) + 1, 1});
    }
    free_flow_ -= std::uint64_t{own->degree} + below_cap;
    network_.arcs.insert(network_.arcs.end(), {{FlowNetwork::source, left, own->cap},
                                               {left, FlowNetwork::sink, below_cap},
                                               {FlowNetwork::source, left + 1, below_cap},
                                               {left + 1, FlowNetwork::sink, own->cap}});
  }
}

// No flow exceeds any cut, so a flow and a cut of one value are both optimal.
std::uint64_t FlowExtension::doubled(const FlowAndCut& found) const {
  const auto require = [](bool holds) {
    if (!holds) throw std::logic_error("a flow did not match its cut");
  };
  const std::vector<bool>& side = found.on_source_side;
  require(found.flows.size() == network_.arcs.size() && side.size() == network_.vertices);
  require(side[FlowNetwork::source] && !side[FlowNetwork::sink]);
  std::vector<std::int64_t> gained(network_.vertices);
  std::int64_t cut = 0;
  for (std::size_t index = 0; index < network_.arcs.size(); ++index) {
    const FlowNetwork::Arc arc = network_.arcs[index];
    const std::int64_t flow = found.flows[index];
    require(flow >= 0 && flow <= arc.capacity);
    gained[arc.from] -= flow;
    gained[arc.to] += flow;
    if (side[arc.from] && !side[arc.to]) cut += arc.capacity;
  }
  require(std::all_of(gained.begin() + 2, gained.end(), [](std::int64_t net) { return net == 0; }));
  require(gained[FlowNetwork::sink] == cut);
  return free_flow_ + static_cast<std::uint64_t>(cut);
}

}  // namespace nodeveil
