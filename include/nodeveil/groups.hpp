#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "nodeveil/graph.hpp"

namespace nodeveil {

inline constexpr std::size_t max_groups = 100;

struct Member {
  std::string id;  ///< As the graph spells it. A node of a graph in memory is its number.
  std::string group;
};

struct Roster;

/// Each node's group. It is immutable, and copies share their storage.
///
/// With no `secret_names`, all of it is public, and it must list every id of the graph. With them,
/// only those names are public, and a node that is missing or has another name is left out.
class NODEVEIL_API Groups {
 public:
  /// Reads a table of id and group. `options` may give its form, and `guess` sets limits on size.
  static Groups read(const std::string& path, const ReadOptions& options = {},
                     const std::vector<std::string>& secret_names = {});
  /// The same, and gives the two columns that it read, by name or else by number.
  static Groups read(const std::string& path, const ReadOptions& options,
                     const std::vector<std::string>& secret_names,
                     std::vector<std::string>& columns);
  /// Those that the graph's own file gave, if it was read with an option for them.
  static std::optional<Groups> in(const Graph& graph,
                                  const std::vector<std::string>& secret_names = {});
  static Groups from_members(std::span<const Member> members,
                             const std::vector<std::string>& secret_names = {});

  /// The graph without the ids that a public roster lacks. Secret groups leave it as it is.
  [[nodiscard]] Graph without_ungrouped(const Graph& graph) const;

  /// How many ids each group has, in the order of a release. NOT private if groups are secret.
  [[nodiscard]] std::vector<std::uint64_t> sizes() const;

  /// Options under which the strict reader gives the same groups as `read`, if there are any.
  static std::optional<ReadOptions> strict_form(const std::string& path,
                                                const ReadOptions& options = {},
                                                const std::vector<std::string>& secret_names = {});

  /// As `Graph::write_strict`, for each id that is in a named group.
  [[nodiscard]] bool write_strict(const std::string& path) const;

 private:
  friend struct Roster;
  explicit Groups(std::shared_ptr<const Roster> roster) : roster_(std::move(roster)) {}

  std::shared_ptr<const Roster> roster_;
};

}  // namespace nodeveil
