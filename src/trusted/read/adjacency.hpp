#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "nodeveil/graph.hpp"

namespace nodeveil {

using Node = std::uint32_t;

/// Neighbour lists. Only the first `stored()` of the `nodes()` have one: the rest are isolated.
class Adjacency {
 public:
  Adjacency(std::uint64_t nodes, std::vector<std::uint64_t> starts, std::vector<Node> neighbours);

  static const Adjacency& of(const Graph& graph) { return *graph.adjacency_; }

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  [[nodiscard]] Node stored() const { return static_cast<Node>(starts_.size() - 1); }
  [[nodiscard]] std::uint64_t edges() const { return neighbours_.size() / 2; }
  [[nodiscard]] Node max_degree() const { return max_degree_; }
  [[nodiscard]] Node degree(Node node) const {
    return static_cast<Node>(starts_[node + 1] - starts_[node]);
  }
  [[nodiscard]] std::span<const std::uint64_t> starts() const { return starts_; }
  [[nodiscard]] std::span<const Node> entries() const { return neighbours_; }
  [[nodiscard]] std::span<const Node> neighbours(Node node) const {
    return {neighbours_.data() + starts_[node], degree(node)};
  }

 private:
  std::uint64_t nodes_;
  std::vector<std::uint64_t> starts_;
  std::vector<Node> neighbours_;
  Node max_degree_ = 0;
};

/// Throws `InputError` unless 1 <= nodes <= max_nodes.
void validate_node_count(std::uint64_t nodes);

}  // namespace nodeveil
