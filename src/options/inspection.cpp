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
    const auto roster_form = Groups::strict_form(*groups.path, groups.form(), groups.secret_names);
    if (!roster_form) return std::nullopt;
    command.repeat(settings, "groups").repeat_secret_names(settings);
    if (groups.drop_ungrouped) command.add("--drop-ungrouped");
    add_strict_form(command, "group-", *roster_form);
  }
  add_strict_form(command.add("--strict"), "", *graph_form);
  return command.text();
}

std::string pinned_command(const Settings& settings, const Inspection& found) {
  ReleaseCommand command(settings.file);
  command.repeat(settings, "nodes");
  for (const Option& option : all_options()) {
    // The form of the graph's file has the groups that it holds.
    const bool is_of_roster =
        option.section == Section::roster ||
        (option.section == Section::groups && !overlap(option.takers.library, Command::read));
    if (is_of_roster && option.type.syntax != Syntax::bare_switch)
      command.repeat(settings, option.name);
  }
  if (settings.groups.drop_ungrouped) command.add("--drop-ungrouped");
  return command.add(found.graph.source().options()).text();
}

}  // namespace

Inspected::Inspected(const Settings& settings)
    : groups(with_limits(settings.groups).load(&group_columns)),
      found(inspect(settings.file, settings.read, settings.execution)) {
  check_groups(settings);
}

Inspected::Inspected(const Settings& settings, const Graph& graph)
    : groups(with_limits(settings.groups).load(&group_columns)), found(inspect(graph)) {
  check_groups(settings);
}

void Inspected::check_groups(const Settings& settings) {
  groups = settings.groups.of(found.graph, groups);
  if (groups) found.check(*groups, settings.groups.drop_ungrouped);
}

Json Inspected::fields() const {
  Json all = fields_of(found);
  if (!group_columns.empty()) all["group_columns"] = group_columns;
  return all;
}

Json inspection_fields(const Settings& settings, const Inspected& read) {
  const Inspection& found = read.found;
  const std::optional<std::string> strict = strict_command(settings, found);
  Json fields = read.fields();
  fields["strict"] = strict.has_value();
  fields["command"] = strict ? *strict : pinned_command(settings, found);
  return fields;
}

}  // namespace nodeveil::options
