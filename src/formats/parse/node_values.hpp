#pragma once

#include "trusted/read/id_table.hpp"

namespace nodeveil {

/// A text for some of a graph's nodes, such as their groups.
class NodeValues {
 public:
  /// Returns false if the node already has another.
  bool set(Node node, std::string_view text) {
    const Node place = places_.node(text);
    if (place == texts_.size()) texts_.emplace_back(text);
    if (node >= by_node_.size()) by_node_.resize(std::size_t{node} + 1);
    if (by_node_[node] == 0) by_node_[node] = place + 1;
    return by_node_[node] == place + 1;
  }

  [[nodiscard]] const std::string& of(Node node) const {
    return node < by_node_.size() && by_node_[node] > 0 ? texts_[by_node_[node] - 1] : otherwise;
  }

  std::string otherwise;

 private:
  IdTable places_;
  std::vector<std::string> texts_;
  std::vector<Node> by_node_;  // A place plus 1.
};

}  // namespace nodeveil
