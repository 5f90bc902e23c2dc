#pragma once

#include "nodeveil/nodeveil.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {

/// The options about groups, on the command line and in the C API alike.
struct GroupOptions {
  std::optional<std::string> path;
  std::optional<std::vector<Member>> members;
  ReadOptions read;
  std::vector<std::string> secret_names;
  bool secret_nodes = false;

  /// Throws `InputError` if they do not go together.
  [[nodiscard]] std::optional<Groups> load() const {
    if (!path && !members) {
      if (!secret_names.empty())
        throw OptionError(flag("secret-groups") + " needs " + flag("groups") +
                          ", the table of each id's group");
      if (read.header || !read.columns.empty() || !read.separator.empty())
        throw OptionError(flag("group-columns") + ", " + flag("group-header") + " and " +
                          flag("group-separator") + " need " + flag("groups"));
      return std::nullopt;
    }
    if (secret_nodes && secret_names.empty())
      throw OptionError("a public roster gives the node count, so " + flag("nodes", "secret") +
                        " needs " + flag("secret-groups"));
    return path ? Groups::read(*path, read, secret_names)
                : Groups::from_members(*members, secret_names);
  }
};

}  // namespace nodeveil
