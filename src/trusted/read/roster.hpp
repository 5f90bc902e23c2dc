#pragma once

#include "nodeveil/groups.hpp"
#include "trusted/read/id_table.hpp"

namespace nodeveil {

/// What `Groups` holds. With `secret`, only the names are public, and no error shows an id.
struct Roster {
  static constexpr std::uint8_t no_group = 255;

  static const Roster& of(const Groups& groups) { return *groups.roster_; }
  /// Throws `InputError` if the names cannot be those of a table.
  Roster(std::vector<std::string> group_names, bool is_secret);

  /// Throws `InputError` if the id already has another group.
  void add(const std::string& id, const std::string& group);
  Groups finish() &&;

  /// The group of each of a graph's stored nodes. A public roster throws `InputError` if it lacks
  /// one.
  [[nodiscard]] std::vector<std::uint8_t> groups_in(const Graph& graph) const;

  /// The place in `names` of a member's group, if it has one of them.
  [[nodiscard]] std::optional<Node> group_of(Node member) const {
    return groups_[member] < names.size() ? std::optional(groups_[member]) : std::nullopt;
  }

  std::vector<std::string> names;
  bool secret;
  std::vector<std::uint64_t> sizes;
  IdTable ids;
  IdTable spellings;  ///< The names, and then any others.

 private:
  std::vector<Node> groups_;
};

}  // namespace nodeveil
