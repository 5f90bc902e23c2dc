#include "trusted/read/graph/id_table.hpp"

#include <algorithm>
#include <bit>
#include <sstream>

#include "trusted/read/text/encoding.hpp"
#include "trusted/read/text/fields.hpp"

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

Node& IdTable::far_slot(std::uint64_t id) {
  // The direct table stays within 16 MB, or else in proportion to the ids.
  if (id >= std::max<std::uint64_t>(1U << 22, 8 * std::uint64_t{size_})) return numbers_[id];
  direct_.resize(std::bit_ceil(id + 1));
  absl::erase_if(numbers_, [&](const auto& entry) {
    if (entry.first < direct_.size()) direct_[entry.first] = entry.second;
    return entry.first < direct_.size();
  });
  numbers_.rehash(0);
  return direct_[id];
}

std::string IdTable::spelled_twice() const {
  std::string last;
  for (const auto& entry : names_) {
    if (!is_utf8(entry.first) && names_.contains(to_utf8(entry.first)))
      last = std::max(last, entry.first);
  }
  return last;
}

std::vector<std::string> IdTable::names(const Graph& graph, const std::vector<Node>& nodes) {
  std::vector<std::string> found(nodes.size());
  // XML was converted before it was parsed.
  const GraphSource& source = graph.source();
  const bool legacy =
      source.encoding == "windows-1252" && source.format != "graphml" && source.format != "gexf";
  const auto offer = [&](Node node, const auto& id) {
    const auto at = std::lower_bound(nodes.begin(), nodes.end(), node);
    if (at == nodes.end() || *at != node) return;
    found[static_cast<std::size_t>(at - nodes.begin())] =
        to_utf8((std::ostringstream() << id).str(), legacy);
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
  for (const auto& [id, slot] : table.names_)
    offer(slot - 1, id.starts_with('\0') ? "right " + id.substr(1) : id);
  // The isolated nodes come last, and take the declared numbers that never appeared.
  Node next = table.size_;
  for (std::uint64_t id = table.first_declared_;
       id < table.first_declared_ + table.declared_ && !nodes.empty() && next <= nodes.back();
       ++id) {
    const bool seen =
        id < table.direct_.size() ? table.direct_[id] != 0 : table.numbers_.contains(id);
    if (!seen) offer(next++, id);
  }
  return found;
}

}  // namespace nodeveil
