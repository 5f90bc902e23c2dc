#include "options/inspection.hpp"

#include "options/release_command.hpp"
#include "options/table.hpp"

namespace nodeveil::options {
namespace {

/// Only a release reads the roster with no limits on its size.
GroupOptions with_limits(GroupOptions groups) {
  groups.read.guess = true;
  return groups;
}

void add_strict_form(ReleaseCommand& command, const std::string& prefix, const ReadOptions& form) {
  if (!form.separator.empty()) command.add(prefix + "separator", form.separator);
  if (!form.columns.empty())
    command.add(prefix + "columns", form.columns.front() + "," + form.columns.back());
}

/// Nothing, unless the strict reader reads the same graph and the same roster.
std::optional<std::string> strict_command(const Settings& settings, const Inspection& found) {
  const std::optional<ReadOptions> graph_form = found.strict_form();
  if (!graph_form) return std::nullopt;
  ReleaseCommand command(settings.file);
  command.repeat(settings, "nodes");
  if (const GroupOptions groups = with_limits(settings.groups); groups.path) {
    const auto roster_form = Groups::strict_form(*groups.path, groups.read, groups.secret_names);
    if (!roster_form) return std::nullopt;
    command.repeat(settings, "groups").repeat(settings, "secret-groups");
    add_strict_form(command, "group-", *roster_form);
  }
  add_strict_form(command.add("--strict"), "", *graph_form);
  return command.text();
}

std::string pinned_command(const Settings& settings, const Inspection& found) {
  ReleaseCommand command(settings.file);
  command.repeat(settings, "nodes");
  for (const Option& option : all_options()) {
    if (option.section == Section::groups) command.repeat(settings, option.name);
  }
  return command.add(found.graph.source().options()).text();
}

}  // namespace

Inspected::Inspected(const Settings& settings)
    : groups(with_limits(settings.groups).load()),
      found(inspect(settings.file, settings.read, settings.execution)) {
  if (groups && settings.groups.secret_names.empty()) found.check(*groups);
}

Json inspection_fields(const Settings& settings, const Inspection& found) {
  const std::optional<std::string> strict = strict_command(settings, found);
  Json fields = fields_of(found);
  fields["strict"] = strict.has_value();
  fields["command"] = strict ? *strict : pinned_command(settings, found);
  return fields;
}

}  // namespace nodeveil::options
