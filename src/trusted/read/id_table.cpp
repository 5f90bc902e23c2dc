#include "trusted/read/id_table.hpp"

#include <algorithm>

#include <bit>

namespace nodeveil {

Node IdTable::named_node(std::string_view id) {
  return claim(names_[absl::string_view(id.data(), id.size())]);
}

std::optional<Node> IdTable::find(std::string_view id) const {
  const auto slot_in = [](const auto& slots, const auto& key) {
    const auto found = slots.find(key);
    return found == slots.end() ? 0 : found->second;
  };
  const std::uint64_t number = number_spelled_by(id);
  const Node slot = number == no_number ? slot_in(names_, absl::string_view(id.data(), id.size()))
                    : number < direct_.size() ? direct_[number]
                                              : slot_in(numbers_, number);
  return slot == 0 ? std::nullopt : std::optional(slot - 1);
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

void IdTable::for_each(const Visit& visit) const {
  for (std::size_t id = 0; id < direct_.size(); ++id) {
    if (direct_[id] != 0) visit(direct_[id] - 1, std::to_string(id));
  }
  for (const auto& [id, slot] : numbers_) visit(slot - 1, std::to_string(id));
  for (const auto& [id, slot] : names_) visit(slot - 1, id);
}

void IdTable::for_each(const Graph& graph, const Visit& visit) {
  if (graph.ids_) return graph.ids_->for_each(visit);
  for (Node node = 0; node < Adjacency::of(graph).stored(); ++node)
    visit(node, std::to_string(node));
}

}  // namespace nodeveil
