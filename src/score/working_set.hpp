#pragma once

#include <cstdint>
#include <vector>

#include "graph/adjacency.hpp"

namespace nodeveil {

/// The nodes that have an edge, ranked by falling degree.
class DegreeRanking {
 public:
  explicit DegreeRanking(const Adjacency& graph);

  [[nodiscard]] const Adjacency& graph() const { return graph_; }
  [[nodiscard]] Node size() const { return static_cast<Node>(nodes_.size()); }
  [[nodiscard]] Node node(Node rank) const { return nodes_[rank]; }
  [[nodiscard]] Node rank(Node node) const { return ranks_[node]; }
  /// 0 past the last rank.
  [[nodiscard]] Node degree(Node rank) const {
    return rank < size() ? graph_.degree(nodes_[rank]) : 0;
  }

 private:
  const Adjacency& graph_;
  std::vector<Node> nodes_;
  std::vector<Node> ranks_;
};

/// `count` edges that share one variable, between two ranks of a working set.
struct Link {
  Node from = 0;
  Node to = 0;
  Node count = 0;
};

/// The `size` nodes of highest degree. The rank `size` stands for all the nodes outside.
struct WorkingSet {
  WorkingSet(const DegreeRanking& ranking, Node size);

  const DegreeRanking& ranking;
  Node size;
  /// Link u merges node u's edges to the outside. The edges inside follow, ordered so that those
  /// of a smaller set come first.
  std::vector<Link> links;
  std::uint64_t outside_edges;  ///< Those with neither end in the set.
};

}  // namespace nodeveil
