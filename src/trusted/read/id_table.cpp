#include "trusted/read/id_table.hpp"

#include <algorithm>
#include <bit>

#include "trusted/read/whole_number.hpp"

namespace nodeveil {
namespace {

/// The number that prints as exactly this id, if there is one.
std::optional<std::uint64_t> as_number(std::string_view id) {
  if (id.empty() || id.front() > '9') return std::nullopt;
  return id.size() > 1 && id.front() == '0' ? std::nullopt : whole_number(id);
}

}  // namespace

Node IdTable::node(std::string_view id) {
  if (const auto number = as_number(id)) return node(*number);
  return claim(names_[absl::string_view(id.data(), id.size())]);
}

std::optional<Node> IdTable::find(std::string_view id) const {
  const auto slot_in = [](const auto& slots, const auto& key) {
    const auto found = slots.find(key);
    return found == slots.end() ? 0 : found->second;
  };
  const auto number = as_number(id);
  const Node slot = !number ? slot_in(names_, absl::string_view(id.data(), id.size()))
                    : *number < direct_.size() ? direct_[*number]
                                               : slot_in(numbers_, *number);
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

void IdTable::for_each_unseen(const std::function<bool(std::uint64_t id)>& visit) const {
  for (std::uint64_t id = first_declared_; id < first_declared_ + declared_; ++id) {
    const bool seen = id < direct_.size() ? direct_[id] != 0 : numbers_.contains(id);
    if (!seen && !visit(id)) return;
  }
}

std::vector<std::string> IdTable::names(const Graph& graph, const std::vector<Node>& nodes) {
  std::vector<std::string> found(nodes.size());
  const auto offer = [&](Node node, const std::string& id) {
    const auto at = std::lower_bound(nodes.begin(), nodes.end(), node);
    if (at != nodes.end() && *at == node) found[static_cast<std::size_t>(at - nodes.begin())] = id;
  };
  if (!graph.ids_) {
    for (const Node node : nodes) offer(node, std::to_string(node));
    return found;
  }
  for_each(graph, offer);
  // The isolated nodes come last, and take the declared numbers that never appeared.
  Node next = graph.ids_->size_;
  graph.ids_->for_each_unseen([&](std::uint64_t id) {
    offer(next++, std::to_string(id));
    return !nodes.empty() && next <= nodes.back();
  });
  return found;
}

Message too_many_ids(std::optional<std::uint64_t> nodes) {
  return "more distinct ids than " + (nodes ? flag("nodes") : "the node limit") + " allows (" +
         std::to_string(nodes.value_or(max_nodes)) + ")";
}

}  // namespace nodeveil
