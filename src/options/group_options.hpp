#pragma once

#include <memory>

#include "nodeveil/estimate.hpp"
#include "nodeveil/groups.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::options {

/// Where the roster comes from: a file, memory, or else the graph's own file.
struct GroupOptions {
  std::optional<std::string> path;
  std::shared_ptr<const std::vector<Member>> members;
  ReadOptions read;
  std::vector<std::string> secret_names;
  std::vector<std::string> missing;  ///< With `drop_ungrouped`, these are blanks in a roster too.
  bool secret_nodes = false;
  bool in_graph = false;
  bool drop_ungrouped = false;

  [[nodiscard]] bool has_roster() const { return path || members; }

  [[nodiscard]] ReadOptions form() const {
    ReadOptions all = read;
    for (const std::string& code : missing) {
      if (drop_ungrouped) all.add_missing(code);
    }
    return all;
  }

  /// The roster, unless it is in the graph's file. Throws `InputError` if the options do not go
  /// together. `columns` gets those that a roster's file gave.
  [[nodiscard]] std::optional<Groups> load(std::vector<std::string>* columns = nullptr) const {
    if (!has_roster() && !in_graph) {
      if (secret_names.empty() && !drop_ungrouped) return std::nullopt;
      throw OptionError(flag(drop_ungrouped ? "drop-ungrouped" : "secret-groups") + " needs " +
                        flag("groups") + ", the table of each id's group");
    }
    // Members in memory may be those that a frame's own columns gave.
    if (path && in_graph)
      throw OptionError(flag("group-attribute") + " and " + flag("end-groups") + " exclude " +
                        flag("groups"));
    if (secret_nodes && secret_names.empty())
      throw OptionError("a public roster gives the node count, so " + flag("nodes", "secret") +
                        " needs " + flag("secret-groups"));
    if (!has_roster()) return std::nullopt;
    std::vector<std::string> unused;
    return path ? Groups::read(*path, form(), secret_names, columns != nullptr ? *columns : unused)
                : Groups::from_members(*members, secret_names);
  }

  /// What `load` gave, or else the graph's own.
  [[nodiscard]] std::optional<Groups> of(const Graph& graph, std::optional<Groups> loaded) const {
    if (loaded || !in_graph) return loaded;
    if (auto own = Groups::in(graph, secret_names)) return own;
    throw OptionError(
        flag("group-attribute") + " and " + flag("end-groups") +
        " must be set when a graph is read, and this one was read or made without them");
  }

  /// Gives a release its groups, and returns the graph for it.
  [[nodiscard]] Graph prepare(const Graph& graph, std::optional<Groups> loaded,
                              EstimateOptions& release) const {
    const std::optional<Groups> groups = of(graph, std::move(loaded));
    if (groups) release.set_groups(*groups);
    return groups && drop_ungrouped ? groups->without_ungrouped(graph) : graph;
  }
};

}  // namespace nodeveil::options
