#pragma once

#include <algorithm>

#include "options/settings.hpp"

namespace nodeveil::options {

/// What `plan` is asked, with the sizes of any roster's groups.
inline PlanOptions plan_options(const Settings& settings) {
  PlanOptions options = settings.plan;
  std::vector<std::uint64_t> sizes = settings.group_sizes;
  const std::vector<std::string>& secret_names = settings.groups.secret_names;
  if (sizes.empty()) {
    if (const auto groups = settings.groups.load()) sizes = groups->sizes();
    // A secret group may be empty, and its cells are released all the same.
    std::ranges::replace(sizes, 0U, 1U);
  } else if (!secret_names.empty() && secret_names.size() != sizes.size()) {
    throw OptionError(flag("group-sizes") + " needs a size for each of " + flag("secret-groups"));
  }
  return options.set_group_sizes(sizes, !secret_names.empty());
}

}  // namespace nodeveil::options
