#include "graph/id_table.hpp"

#include <bit>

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

}  // namespace nodeveil
