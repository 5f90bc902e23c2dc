#include "options/conversion.hpp"

#include <filesystem>

#include "api/own_groups.hpp"
#include "options/inspection.hpp"
#include "options/release_command.hpp"

namespace nodeveil::options {
namespace {

namespace fs = std::filesystem;

constexpr int most_links = 40;

/// Where writing would go, even through a link to a file that is not there yet.
fs::path written_place(const std::string& path) {
  std::error_code ignored;
  fs::path place = fs::absolute(path == "-" ? "/dev/stdout" : path, ignored);
  for (int links = 0; links < most_links && fs::is_symlink(place, ignored); ++links)
    place = place.parent_path() / fs::read_symlink(place, ignored);
  const fs::path canonical = fs::weakly_canonical(place, ignored);
  return canonical.empty() ? place : canonical;
}

bool overwrites(const std::string& output, const std::string& input) {
  std::error_code ignored;
  return fs::equivalent(written_place(output), input == "-" ? "/dev/stdin" : input, ignored);
}

void check_output(const Settings& settings, const std::string& option, const std::string& path) {
  for (const std::string& input : {settings.file, settings.groups.path.value_or("")}) {
    if (overwrites(path, input))
      throw OptionError(flag(option) + " would overwrite the input " + input);
  }
}

void check_files(const Settings& settings) {
  const bool has_roster = settings.groups.has_roster() || settings.groups.in_graph;
  if (has_roster == settings.groups_output.empty())
    throw OptionError((settings.groups.in_graph ? "the file's own groups" : flag("groups")) +
                      " and " + flag("groups-out") + " need each other");
  check_output(settings, "output", settings.output);
  if (!has_roster) return;
  // The written roster would look like a public one.
  if (settings.has("end-groups") && settings.groups.secret_names.empty() &&
      !settings.read.ids_are_public)
    throw OptionError(rows_are_no_public_roster());
  check_output(settings, "groups-out", settings.groups_output);
  const fs::path roster = written_place(settings.groups_output);
  if (written_place(settings.output) == roster || overwrites(settings.output, roster))
    throw OptionError(flag("output") + " and " + flag("groups-out") + " are the same file");
}

std::string formula_warning(const std::string& path) {
  return (path == "-" ? "the output" : path) +
         " keeps the exact bytes of each id and name, and a spreadsheet could take some of them "
         "for formulas. Do not open it in one";
}

/// A public roster gives the count, and need not list ids that only the file's size line names.
Settings with_rosters_count(Settings settings) {
  if (settings.groups_output.empty() || !settings.groups.secret_names.empty() ||
      settings.has("end-groups"))
    return settings;
  settings.read.ids_are_public = false;
  if (!settings.read.nodes) settings.read.set_secret_nodes(true);
  return settings;
}

std::string command_for_result(const Settings& settings, const Graph& graph) {
  ReleaseCommand command(settings.output);
  // Strict CSV has no place to declare a count.
  if (graph.source().node_count == NodeCount::declared) {
    command.add("nodes", std::to_string(graph.nodes()));
  } else {
    command.repeat(settings, "nodes");
  }
  if (!settings.groups_output.empty())
    command.add("groups", settings.groups_output).repeat_secret_names(settings);
  return command.add("--strict").text();
}

}  // namespace

Json convert(const Settings& settings) {
  check_files(settings);
  const Inspected read(with_rosters_count(settings));
  const Graph& graph = read.found.graph;
  std::vector<std::string> warnings = read.found.warnings;
  if (graph.write_strict(settings.output)) warnings.push_back(formula_warning(settings.output));
  if (read.groups && read.groups->write_strict(settings.groups_output))
    warnings.push_back(formula_warning(settings.groups_output));
  Json fields = fields_of(graph);
  fields["warnings"] = warnings;
  fields["command"] = command_for_result(settings, graph);
  fields["private"] = false;
  return fields;
}

}  // namespace nodeveil::options
