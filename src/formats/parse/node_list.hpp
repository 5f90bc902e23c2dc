#pragma once

#include "formats/parse/graph_file.hpp"

namespace nodeveil {

/// For formats that list their nodes, in any order with the edges. The list is the node count.
class NodeList {
 public:
  explicit NodeList(GraphFile& file) : file_(file) {}

  Node add_node(std::string_view id) {
    const Node node = file_.named(id);
    listed_.resize(file_.ids.size());
    if (listed_[node]) file_.lines.fail("this node has the id of an earlier one");
    listed_[node] = true;
    awaited_.erase(node);
    return node;
  }

  void add_edge(std::string_view from, std::string_view to) {
    const Node first = end(from);
    file_.rows.add(first, end(to));
  }

  void finish() {
    if (!awaited_.empty()) {
      const auto first =
          std::ranges::min_element(awaited_, {}, [](const auto& entry) { return entry.first; });
      file_.lines.fail_at(first->second, "this edge has an end that is not a listed node");
    }
    file_.declared_nodes = file_.ids.size();
  }

 private:
  Node end(std::string_view id) {
    const Node node = file_.named(id);
    if (node == listed_.size()) {
      listed_.push_back(false);
      awaited_[node] = file_.lines.number();
    }
    return node;
  }

  GraphFile& file_;
  std::vector<bool> listed_;
  absl::flat_hash_map<Node, std::uint64_t> awaited_;  // The line that first names each.
};

}  // namespace nodeveil
