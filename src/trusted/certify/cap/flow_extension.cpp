#include "trusted/certify/cap/flow_extension.hpp"

#include <algorithm>
#include <stdexcept>

namespace nodeveil {

FlowExtension::FlowExtension(const Adjacency& graph, std::uint32_t cap) {
  // A node above the cap has a left copy, and a right one just after it. Any other has 0.
  std::vector<std::uint32_t> left(graph.stored());
  for (Node node = 0; node < graph.stored(); ++node) {
    if (graph.degree(node) <= cap) continue;
    left[node] = static_cast<std::uint32_t>(network_.vertices);
    network_.vertices += 2;
  }
  free_flow_ = 2 * graph.edges();
  for (Node node = 0; node < graph.stored(); ++node) {
    if (left[node] == 0) continue;
    std::uint32_t below_cap = 0;
    for (const Node other : graph.neighbours(node)) {
      if (left[other] == 0) {
        ++below_cap;
      } else {
        network_.arcs.push_back({left[node], left[other] + 1, 1});
      }
    }
    free_flow_ -= std::uint64_t{graph.degree(node)} + below_cap;
    network_.arcs.insert(network_.arcs.end(), {{FlowNetwork::source, left[node], cap},
                                               {left[node], FlowNetwork::sink, below_cap},
                                               {FlowNetwork::source, left[node] + 1, below_cap},
                                               {left[node] + 1, FlowNetwork::sink, cap}});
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
