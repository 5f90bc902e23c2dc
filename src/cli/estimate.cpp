#include <iostream>
#include <memory>

#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

struct EstimateArguments {
  InputOptions input;
  OutputOptions output;
  Execution execution;
  EstimateOptions estimate;
};

Release compute(const EstimateArguments& arguments) {
  validate(arguments.estimate, arguments.input.read.nodes);
  validate(arguments.execution);
  exit_on_interrupt(
      "\nnodeveil: interrupted, and nothing was released. Running time depends on the graph, so "
      "stopping or retrying by the clock is outside the privacy guarantee.\n");
  ProgressLine progress(arguments.output.quiet);
  const Graph graph = Graph::read(arguments.input.path, arguments.input.read);
  return estimate(graph, arguments.estimate, progress.watch(arguments.execution));
}

void run(const EstimateArguments& arguments) {
  const Release release = compute(arguments);
  Json fields = fields_of(release, arguments.estimate);
  for (const std::string& warning : release.warnings) {
    if (!arguments.output.quiet) std::cerr << "nodeveil: warning: " << warning << '\n';
  }
  if (arguments.output.json) return print_json(fields);
  for (const char* key : {"warnings", "private"}) fields.erase(key);
  print_result(as_lines(fields) +
               (release.is_private ? "" : "NOT PRIVATE: --insecure-seed fixed the randomness\n"));
}

}  // namespace

void add_estimate(CLI::App& app) {
  const auto arguments = std::make_shared<EstimateArguments>();
  CLI::App& command = *app.add_subcommand(
      "estimate", "Release the edge count, average degree and density under node privacy");
  arguments->input.read.guess = false;
  add_input_options(command, arguments->input);
  command.add_option("--epsilon", arguments->estimate.epsilon, "The privacy cost of this release")
      ->type_name("E")
      ->required();
  EstimateOptions& options = arguments->estimate;
  add_model_options(command, options.model, options.spread,
                    "What the graph looks like; it affects accuracy, never privacy (default: any)");
  command
      .add_option(
          "--corruption", options.corruption,
          "The share of nodes that may be forged. With erdos-renyi it tightens the test that "
          "forged nodes must pass; without it, each can move the count a few times further")
      ->type_name("ETA");
  add_choice(command, "--algorithm", options.algorithm, algorithm_names(),
             "One draw, the paper's two stages, or its first alone (default: joint)");
  add_choice(command, "--constants", options.constants, constants_names(),
             "Ours, or those printed in the paper (default: tuned)");
  add_whole(command, "--insecure-seed", arguments->estimate.insecure_seed,
            "Fix the randomness, for tests: the output is NOT private");
  add_output_options(command, arguments->output);
  add_execution_options(command, arguments->execution);
  add_solver_option(command, arguments->execution);
  const auto refuse = [](const std::string& /*limit*/) { throw InputError(no_time_limit); };
  command.add_option_function<std::string>("--time-limit", refuse)->group("");
  command.callback([arguments] { run(*arguments); });
}

}  // namespace nodeveil::cli
