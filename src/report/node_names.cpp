// The parts of `IdTable` that only show ids, and that no release calls.

#include <algorithm>

#include "trusted/read/id_table.hpp"

namespace nodeveil {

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

}  // namespace nodeveil
