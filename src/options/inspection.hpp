#pragma once

#include "options/settings.hpp"
#include "report/fields.hpp"

namespace nodeveil::options {

/// What `inspect` and `convert` read, in every front end. Not private.
struct Inspected {
  explicit Inspected(const Settings& settings);
  Inspected(const Settings& settings, const Graph& graph);

  [[nodiscard]] Json fields() const;

  std::vector<std::string> group_columns;
  std::optional<Groups> groups;
  Inspection found;

 private:
  void check_groups(const Settings& settings);
};

/// The JSON of `inspect`, with the release that reads the same graph.
Json inspection_fields(const Settings& settings, const Inspected& read);

}  // namespace nodeveil::options
