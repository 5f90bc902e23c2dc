#pragma once

// The planner's picture of a graph: the degrees of a group's nodes towards a set of partners are
// about log-normal. A *spread* is the standard deviation of a logarithm.
namespace nodeveil {

/// The z that a standard normal number exceeds with this chance.
double normal_margin(double chance);

/// One end of a set of edges.
struct BlockEnd {
  /// Of a degree with this mean, if the nodes' own activity has `node_spread`. Chance adds to it,
  /// and both vanish as the partners run out.
  [[nodiscard]] double spread(double mean, double node_spread) const;
  /// The degree that lies `margin` spreads above the median.
  [[nodiscard]] double degree_at(double margin, double mean, double node_spread) const;
  /// The share of the edges that are above the cap at these nodes.
  [[nodiscard]] double lost_share(double mean, double node_spread) const;

  double nodes = 0;
  double partners = 0;
  double cap = 0;
};

/// Edges between two sides. Within one set of nodes, the sides are the same, and each edge is
/// counted at two of its nodes.
struct EdgeBlock {
  [[nodiscard]] double mean_degree(const BlockEnd& side, double edges) const {
    return (within ? 2 : 1) * edges / side.nodes;
  }
  /// The flow that so many edges would give. It rises with them.
  [[nodiscard]] double flow(double edges, double node_spread) const;
  /// The inverse of `flow`, up to `pairs`.
  [[nodiscard]] double edges_for(double wanted_flow, double node_spread) const;

  BlockEnd first;
  BlockEnd second;
  bool within = false;
  double pairs = 0;
};

/// The spread of the nodes' activity, if a share `above` of them exceed `degree`.
double node_spread_from(double degree, double above, double mean);

}  // namespace nodeveil
