#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "trusted/certify/cap/known_graph.hpp"

namespace nodeveil {

struct FlowNetwork {
  static constexpr std::uint32_t source = 0;
  static constexpr std::uint32_t sink = 1;
  struct Arc {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    std::uint32_t capacity = 0;
  };

  std::size_t vertices = 2;
  std::vector<Arc> arcs;
};

/// What a search claims to be a largest flow, and a cut that shows it.
struct FlowAndCut {
  std::vector<std::int64_t> flows;   ///< By arc.
  std::vector<bool> on_source_side;  ///< By vertex.
};

/// A node with more edges than its cap.
struct CappedNode {
  Node node = 0;
  std::uint32_t cap = 0;
  Node degree = 0;
};

/// F is the largest sum of y in [0, 1] by edge, with at most its cap D at each node. Dropping a
/// node's edges from a solution loses at most its D, and more edges never lower F. So between
/// neighbours, which both extend the graph without that node, F moves by at most D.
///
/// 2 F is the largest flow through two copies of the nodes, with an arc of capacity 1 each way for
/// an edge, and D at each copy. A node of degree at most D limits nothing, so it is merged into the
/// source and the sink.
class FlowExtension {
 public:
  /// Enlarges a core until it holds every node above the cap.
  FlowExtension(KnownGraph& graph, std::uint32_t cap);
  /// For the `edges` edges that `holds` picks. `capped` must be all the nodes with more of them
  /// than their cap, in rising order. `graph` need only have the edges among those.
  FlowExtension(const Adjacency& graph, std::uint64_t edges, std::span<const CappedNode> capped,
                const std::function<bool(Node, Node)>& holds);

  [[nodiscard]] const FlowNetwork& network() const { return network_; }
  /// Exactly 2 F. Throws `std::logic_error` unless the flow is one, and the cut has its value.
  [[nodiscard]] std::uint64_t doubled(const FlowAndCut& found) const;

 private:
  FlowNetwork network_;
  std::uint64_t free_flow_ = 0;  // Along the edges with no end above the cap.
};

}  // namespace nodeveil
