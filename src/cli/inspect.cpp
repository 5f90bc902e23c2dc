#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"
#include "options/inspection.hpp"

namespace nodeveil::cli {
namespace {

options::Inspected read(const Settings& settings) {
  const ProgressLine progress(settings.quiet);
  return options::Inspected(settings);
}

template <class List, class Spell>
std::string joined(const List& list, const Spell& spell) {
  std::string text;
  for (const auto& item : list) text += (text.empty() ? "" : ", ") + escaped(spell(item));
  return text;
}

}  // namespace

void run_inspect(const Settings& settings) {
  const options::Inspected inspected = read(settings);
  const Inspection& found = inspected.found;
  Json fields = options::inspection_fields(settings, inspected);
  if (settings.json) return print_json(fields);
  const std::string next = fields["command"];
  fields["column_names"] = joined(found.column_names, [](const std::string& name) { return name; });
  fields["first_edges"] =
      joined(found.first_edges, [](const auto& edge) { return edge[0] + " - " + edge[1]; });
  fields["busiest_nodes"] = joined(found.busiest_nodes, [](const BusyNode& node) {
    return fmt::format("{} ({})", node.name, node.degree);
  });
  if (fields.contains("groups")) {
    fields["groups"] = joined(found.groups(), [](const Group& group) {
      return fmt::format("{} ({})", group.name, group.size.value_or(0));
    });
  }
  if (fields.contains("group_columns"))
    fields["group_columns"] =
        joined(inspected.group_columns, [](const std::string& name) { return name; });
  for (const char* key : {"warnings", "command"}) fields.erase(key);
  if (found.column_names.empty()) fields.erase("column_names");
  std::string text = as_lines(fields);
  for (const std::string& warning : found.warnings) text += "\nWarning: " + escaped(warning) + "\n";
  print_result(text + how_to_release(next));
}

}  // namespace nodeveil::cli
