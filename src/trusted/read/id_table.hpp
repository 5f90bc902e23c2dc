#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// Numbers ids from 0 in order of first appearance. Ids are compared as text: 7 is not 007.
class IdTable {
 public:
  Node node(std::string_view id);
  Node node(std::uint64_t id) { return claim(id < direct_.size() ? direct_[id] : far_slot(id)); }

  /// Starts to fetch an id's place, so that the cache misses of two lookups overlap.
  void prefetch(std::string_view id) const {
    if (names_.size() > 4096) names_.prefetch(absl::string_view(id.data(), id.size()));
  }

  [[nodiscard]] std::optional<Node> find(std::string_view id) const;
  [[nodiscard]] Node size() const { return size_; }
  /// An id that is there both in UTF-8 and in Windows-1252, or "" if none is.
  [[nodiscard]] std::string spelled_twice() const;

  /// Says that `count` numbers from `first` are all ids, even those that never appear.
  void declare_numbers(std::uint64_t count, std::uint64_t first = 1) {
    first_declared_ = first;
    declared_ = count;
  }

  /// The key of an id in the second column of a two-sided table. No text holds a null byte.
  static std::string on_second_side(std::string_view id) { return '\0' + std::string(id); }

  static std::string shown(const std::string& key) {
    return key.starts_with('\0') ? "right " + key.substr(1) : key;
  }

  /// The graph of a file that has been read. It takes over the source and the ids.
  static Graph graph_of(Adjacency lists, GraphSource& source, IdTable& ids) {
    return {std::make_shared<const Adjacency>(std::move(lists)), std::move(source),
            std::make_shared<const IdTable>(std::move(ids))};
  }
  /// The table of a graph, or null if its nodes are their own numbers.
  static const IdTable* of(const Graph& graph) { return graph.ids_.get(); }
  using Visit = std::function<void(Node node, const std::string& id)>;
  /// Visits each id that appeared, in UTF-8 and in no fixed order.
  static void for_each(const Graph& graph, const Visit& visit);

  /// The ids of some nodes in UTF-8, given in rising order. A node that the file never names gets
  /// "".
  static std::vector<std::string> names(const Graph& graph, const std::vector<Node>& nodes);

 private:
  Node& far_slot(std::uint64_t id);

  /// A slot holds its node plus 1, so that a fresh slot is 0.
  Node claim(Node& slot) {
    if (slot == 0) slot = ++size_;
    return slot - 1;
  }

  std::vector<Node> direct_;  // Small whole numbers, the usual ids, skip hashing.
  absl::flat_hash_map<std::uint64_t, Node> numbers_;
  absl::flat_hash_map<std::string, Node> names_;
  Node size_ = 0;
  std::uint64_t first_declared_ = 1;
  std::uint64_t declared_ = 0;
};

}  // namespace nodeveil
