#pragma once

#include "options/settings.hpp"
#include "report/fields.hpp"

namespace nodeveil::options {

/// What `inspect` and `convert` read, in every front end. Not private.
struct Inspected {
  explicit Inspected(const Settings& settings);

  std::optional<Groups> groups;
  Inspection found;
};

/// The JSON of `inspect`, with the release that reads the same graph.
Json inspection_fields(const Settings& settings, const Inspection& found);

}  // namespace nodeveil::options
