#include <fmt/format.h>

#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"
#include "report/words.hpp"

namespace nodeveil::cli {
namespace {

struct InspectArguments {
  InputOptions input;
  OutputOptions output;
};

Inspection read(const InspectArguments& arguments) {
  const std::optional<Groups> groups = arguments.input.groups.load();
  const ProgressLine progress(arguments.output.quiet);
  Inspection found = inspect(arguments.input.path, arguments.input.read);
  if (groups && arguments.input.groups.secret_names.empty()) found.check(*groups);
  return found;
}

/// The release that reads the same graph.
std::string command_to_copy(const Inspection& found, const std::string& path,
                            const CLI::App& command) {
  std::string text = "nodeveil estimate " +
                     shell_word(path.size() > 1 && path[0] == '-' ? "./" + path : path) +
                     " --epsilon 1";
  for (const char* name : {"--nodes", "--groups", "--secret-groups", "--group-columns",
                           "--group-header", "--group-separator"}) {
    const auto& values = command.get_option(name)->results();
    if (!values.empty())
      text += fmt::format(" {} {}", name, shell_word(fmt::format("{}", fmt::join(values, ","))));
  }
  return text + " " + found.graph.source().options();
}

template <class List, class Spell>
std::string joined(const List& list, const Spell& spell) {
  std::string text;
  for (const auto& item : list) text += (text.empty() ? "" : ", ") + escaped(spell(item));
  return text;
}

void run(const InspectArguments& arguments, const CLI::App& command) {
  const Inspection found = read(arguments);
  const std::string next = command_to_copy(found, arguments.input.path, command);
  Json fields = fields_of(found);
  if (arguments.output.json) {
    fields["command"] = next;
    return print_json(fields);
  }
  fields["column_names"] = joined(found.column_names, [](const std::string& name) { return name; });
  fields["first_edges"] =
      joined(found.first_edges, [](const auto& edge) { return edge[0] + " - " + edge[1]; });
  fields["busiest_nodes"] = joined(found.busiest_nodes, [](const BusyNode& node) {
    return fmt::format("{} ({})", node.name, node.degree);
  });
  fields.erase("warnings");
  if (found.column_names.empty()) fields.erase("column_names");
  std::string text = as_lines(fields);
  for (const std::string& warning : found.warnings) text += "\nWarning: " + escaped(warning) + "\n";
  print_result(text + "\nTo release this graph, choose an epsilon and run:\n" + escaped(next) +
               "\n");
}

}  // namespace

void add_inspect(CLI::App& app) {
  const auto arguments = std::make_shared<InspectArguments>();
  CLI::App& command = *app.add_subcommand("inspect", "Show what a file is read as (not private)");
  add_input_options(command, arguments->input);
  add_group_options(command, arguments->input.groups);
  add_output_options(command, arguments->output);
  add_time_limit(command);
  add_example(command, "inspect contacts.csv");
  command.callback([arguments, &command] { run(*arguments, command); });
}

}  // namespace nodeveil::cli
