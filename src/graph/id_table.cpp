#include "graph/id_table.hpp"

#include <algorithm>
#include <bit>
#include <sstream>

#include "graph/fields.hpp"

namespace nodeveil {
namespace {

/// The number that prints as exactly this id, if there is one.
std::optional<std::uint64_t> as_number(std::string_view id) {
  return id.size() > 1 && id.front() == '0' ? std::nullopt : whole_number(id);
}

}  // namespace

Node IdTable::node(std::string_view id) {
  if (const auto number = as_number(id)) return node(*number);
  return claim(names_[absl::string_view(id.data(), id.size())]);
}

bool IdTable::contains(std::string_view id) const {
  const auto number = as_number(id);
  if (!number) return names_.contains(absl::string_view(id.data(), id.size()));
  return *number < direct_.size() ? direct_[*number] != 0 : numbers_.contains(*number);
}

Node IdTable::node(std::uint64_t id) {
  if (id >= direct_ids) return claim(numbers_[id]);
  if (id >= direct_.size()) direct_.resize(std::bit_ceil(id + 1));
  return claim(direct_[id]);
}

std::vector<std::string> IdTable::names(const Graph& graph, const std::vector<Node>& nodes) {
  std::vector<std::string> found(nodes.size());
  const auto offer = [&](Node node, const auto& id) {
    const auto at = std::lower_bound(nodes.begin(), nodes.end(), node);
    if (at == nodes.end() || *at != node) return;
    found[static_cast<std::size_t>(at - nodes.begin())] = (std::ostringstream() << id).str();
  };
  if (!graph.ids_) {
    for (const Node node : nodes) offer(node, node);
    return found;
  }
  const IdTable& table = *graph.ids_;
  for (std::size_t id = 0; id < table.direct_.size(); ++id) {
    if (table.direct_[id] != 0) offer(table.direct_[id] - 1, id);
  }
  for (const auto& [id, slot] : table.numbers_) offer(slot - 1, id);
  for (const auto& [id, slot] : table.names_) offer(slot - 1, id);
  // The isolated nodes come last, and take the declared numbers that never appeared.
  Node next = table.size_;
  for (std::uint64_t id = 1; id <= table.declared_ && !nodes.empty() && next <= nodes.back();
       ++id) {
    if (!table.contains(std::to_string(id))) offer(next++, id);
  }
  return found;
}

}  // namespace nodeveil
