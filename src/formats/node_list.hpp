#pragma once

#include "formats/readers.hpp"
#include "io/encoding.hpp"

namespace nodeveil {

/// For formats that list their nodes, in any order with the edges. The list is the node count.
class NodeList {
 public:
  explicit NodeList(GraphFile& file) : file_(file) {}

  void add_node(std::string_view id) {
    const Node node = file_.named(id);
    listed_.resize(file_.ids.size());
    if (listed_[node]) file_.lines.fail("two nodes have the id " + excerpt(id));
    listed_[node] = true;
    awaited_.erase(node);
  }

  void add_edge(std::string_view from, std::string_view to) {
    const Node first = end(from);
    file_.rows.add(first, end(to));
  }

  void finish() {
    if (!awaited_.empty()) {
      const auto& [line, id] = std::ranges::min_element(awaited_, {}, [](const auto& entry) {
                                 return entry.first;
                               })->second;
      file_.lines.fail_at(line, "an edge names " + id + ", which is not a listed node");
    }
    file_.declared_nodes = file_.ids.size();
  }

 private:
  Node end(std::string_view id) {
    const Node node = file_.named(id);
    if (node == listed_.size()) {
      listed_.push_back(false);
      awaited_[node] = {file_.lines.number(), excerpt(id)};
    }
    return node;
  }

  GraphFile& file_;
  std::vector<bool> listed_;
  absl::flat_hash_map<Node, std::pair<std::uint64_t, std::string>> awaited_;
};

}  // namespace nodeveil
