#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "trusted/certify/cap/known_graph.hpp"

namespace nodeveil {

/// `count` edges that share one variable, between two places of a working set.
struct Link {
  Node from = 0;
  Node to = 0;
  Node count = 0;
};

struct NodeLoad {
  Node node = 0;
  double load = 0;
};

/// Some distinct nodes, each at a place from 0. The place `size` stands for all the nodes outside.
/// It cannot be changed, so a search can share it with a certificate.
class WorkingSet {
 public:
  /// Leaves out repeats, and numbers that are no node with an edge.
  WorkingSet(const DegreeRanking& node_ranking, std::span<const Node> nodes)
      : WorkingSet(node_ranking, Parts(node_ranking, nodes)) {}

  [[nodiscard]] Node degree(Node place) const { return ranking.degree(members[place]); }

  /// The known outside nodes whose load may exceed `limit`, each with an upper bound on it. An edge
  /// to the member at place u weighs `by_link[u]`, and any other `elsewhere`. None may be negative.
  [[nodiscard]] std::vector<NodeLoad> overloaded(const std::vector<double>& by_link,
                                                 double elsewhere, double limit) const;
  /// An upper bound on the load of every node beyond a core.
  [[nodiscard]] double unseen_load(const std::vector<double>& by_link, double elsewhere) const;

  const DegreeRanking& ranking;
  const Node size;
  const std::vector<Node> members;
  const std::vector<Node> places;  ///< By node.
  /// Link u merges the edges from place u to the outside. The edges inside follow, ordered so that
  /// those among the first members come first.
  const std::vector<Link> links;
  const std::uint64_t outside_edges;  ///< Those with neither end in the set.
  const Node top_outside_degree;

 private:
  struct Parts {
    Parts(const DegreeRanking& ranking, std::span<const Node> nodes);
    std::vector<Node> members;
    std::vector<Node> places;
    std::vector<Link> links;
    std::uint64_t outside_edges;
    Node top_outside_degree = 0;
  };

  WorkingSet(const DegreeRanking& node_ranking, Parts parts)
      : ranking(node_ranking),
        size(static_cast<Node>(parts.members.size())),
        members(std::move(parts.members)),
        places(std::move(parts.places)),
        links(std::move(parts.links)),
        outside_edges(parts.outside_edges),
        top_outside_degree(parts.top_outside_degree) {}
};

}  // namespace nodeveil
