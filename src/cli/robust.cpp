#include <fmt/format.h>

#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

struct RobustArguments {
  InputOptions input;
  OutputOptions output;
  Execution execution;
  RobustOptions robust;
};

RobustEstimate compute(const RobustArguments& arguments) {
  validate(arguments.robust, arguments.input.read.nodes);
  validate(arguments.execution);
  ProgressLine progress(arguments.output.quiet);
  const Graph graph = Graph::read(arguments.input.path, arguments.input.read);
  return robust(graph, arguments.robust, progress.watch(arguments.execution));
}

void run(const RobustArguments& arguments) {
  const RobustEstimate result = compute(arguments);
  Json fields = fields_of(result);
  if (arguments.output.json) return print_json(fields);
  for (const char* key : {"exceeds_corruption", "private"}) fields.erase(key);
  fields["suspects"] = result.suspects.size();
  std::string listing;
  for (const Suspect& suspect : result.suspects) {
    listing += fmt::format("  {:.3f}  {}\n", suspect.weight,
                           suspect.name.empty() ? "(not in the file)" : escaped(suspect.name));
  }
  if (result.exceeds_corruption) {
    listing += fmt::format(
        "A share of {:.3g} of the nodes had to be removed, more than twice --corruption: the graph "
        "does not fit this model\n",
        result.removed_share);
  }
  print_result(as_lines(fields) + listing + "NOT PRIVATE: use estimate for a release\n");
}

}  // namespace

void add_robust(CLI::App& app) {
  const auto arguments = std::make_shared<RobustArguments>();
  RobustOptions& options = arguments->robust;
  CLI::App& command = *app.add_subcommand(
      "robust", "Estimate the density despite forged nodes, and list the suspects (not private)");
  add_input_options(command, arguments->input);
  add_model_options(command, options.model, options.spread, "Either random-graph model")
      ->required();
  command
      .add_option("--corruption", options.corruption,
                  "The share of nodes that may be forged. It sets how precisely the removal is "
                  "found, and the share above which the result is flagged")
      ->type_name("ETA")
      ->required();
  add_choice(command, "--algorithm", options.coarse,
             std::map<std::string, bool>{{"two-stage", false}, {"coarse", true}},
             "Whether a fine stage follows the coarse one (default: two-stage)");
  add_output_options(command, arguments->output);
  add_execution_options(command, arguments->execution);
  add_solver_option(command, arguments->execution);
  add_time_limit(command);
  add_example(command, "robust graph.mtx --model erdos-renyi --corruption 0.05");
  command.callback([arguments] { run(*arguments); });
}

}  // namespace nodeveil::cli
