#pragma once

#include "nodeveil/core.hpp"
#include "trusted/read/adjacency.hpp"

// What a source says of a graph cannot be proved, but it can be held to agree with itself.
namespace nodeveil {

/// Throws an `InputError` that gives the cause, and nothing of the graph.
void require_of_source(bool holds, const char* otherwise);

/// Sorted lists for some nodes of a graph, which have these degrees in it.
/// Throws `InputError` if the numbers cannot be those of a simple graph.
Adjacency inner_lists(std::span<const Node> degrees, std::span<const Edge> inner_edges);

struct CheckedCore {
  /// Throws `InputError` unless this can be the core of `asked` nodes, of a graph on `nodes`.
  CheckedCore(Core core, std::uint64_t asked, std::uint64_t nodes);

  /// Throws `InputError` unless the smaller core is the start of this one.
  void require_start(const CheckedCore& smaller) const;

  std::uint64_t edges;
  std::vector<Node> degrees;
  Node outside_degree;
  Adjacency inner;
  std::uint64_t outside_ends = 0;  ///< The summed degrees of the other nodes.
};

}  // namespace nodeveil
