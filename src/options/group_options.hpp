#pragma once

#include <memory>

#include "nodeveil/groups.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::options {

/// Where the roster comes from: a file, or else memory.
struct GroupOptions {
  std::optional<std::string> path;
  std::shared_ptr<const std::vector<Member>> members;
  ReadOptions read;
  std::vector<std::string> secret_names;
  bool secret_nodes = false;

  /// Throws `InputError` if they do not go together.
  [[nodiscard]] std::optional<Groups> load() const {
    if (!path && !members) {
      if (secret_names.empty()) return std::nullopt;
      throw OptionError(flag("secret-groups") + " needs " + flag("groups") +
                        ", the table of each id's group");
    }
    if (secret_nodes && secret_names.empty())
      throw OptionError("a public roster gives the node count, so " + flag("nodes", "secret") +
                        " needs " + flag("secret-groups"));
    return path ? Groups::read(*path, read, secret_names)
                : Groups::from_members(*members, secret_names);
  }
};

}  // namespace nodeveil::options
