#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "trusted/read/adjacency.hpp"
#include "trusted/read/whole_number.hpp"

namespace nodeveil {

/// Numbers ids from 0 in order of first appearance. Ids are compared as text: 7 is not 007.
class IdTable {
 public:
  struct Key {
    std::string_view id;
    std::uint64_t number = no_number;
  };

  /// Starts to fetch an id's place, so that the cache misses of several lookups overlap.
  [[nodiscard]] Key key(std::string_view id) const {
    constexpr std::size_t cached_names = 4096;
    const std::uint64_t number = number_spelled_by(id);
    if (number < direct_.size()) __builtin_prefetch(&direct_[number]);
    if (number == no_number && names_.size() > cached_names)
      names_.prefetch(absl::string_view(id.data(), id.size()));
    return {id, number};
  }

  Node node(const Key& key) {
    return key.number == no_number ? named_node(key.id) : node(key.number);
  }
  Node node(std::string_view id) { return node(Key{id, number_spelled_by(id)}); }
  Node node(std::uint64_t id) { return claim(id < direct_.size() ? direct_[id] : far_slot(id)); }
  void prefetch(std::string_view id) const { static_cast<void>(key(id)); }

  [[nodiscard]] std::optional<Node> find(std::string_view id) const;
  [[nodiscard]] Node size() const { return size_; }
  bool operator==(const IdTable&) const = default;

  /// Says that `count` numbers from `first` are all ids, even those that never appear.
  void declare_numbers(std::uint64_t count, std::uint64_t first = 1) {
    first_declared_ = first;
    declared_ = count;
  }

  /// The graph of a file that has been read. It takes over the source and the ids.
  static Graph graph_of(Adjacency lists, GraphSource& source, IdTable& ids) {
    return {std::make_shared<const Adjacency>(std::move(lists)), std::move(source),
            std::make_shared<const IdTable>(std::move(ids))};
  }
  /// The table of a graph, or null if its nodes are their own numbers.
  static const IdTable* of(const Graph& graph) { return graph.ids_.get(); }
  using Visit = std::function<void(Node node, const std::string& id)>;
  /// Visits each id that appeared, in no fixed order.
  void for_each(const Visit& visit) const;
  static void for_each(const Graph& graph, const Visit& visit);
  /// Visits the declared numbers that never appeared, in order, until `visit` returns false.
  void for_each_unseen(const std::function<bool(std::uint64_t id)>& visit) const;

  /// The ids of some nodes, given in rising order. A node that the file never names gets "".
  static std::vector<std::string> names(const Graph& graph, const std::vector<Node>& nodes);

 private:
  Node named_node(std::string_view id);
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
