#include <iostream>
#include <memory>

#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/release_text.hpp"
#include "cli/report.hpp"
#include "report/words.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::cli {
namespace {

const Message nodes_note =
    "this " + flag("model") + " needs " + flag("nodes") + ", unless the file declares a count";

struct EstimateArguments {
  InputOptions input;
  OutputOptions output;
  Execution execution;
  EstimateOptions estimate;
  bool csv = false;
};

/// Names all that is missing at once: the options, and whatever the top of the file leaves in
/// doubt.
void require_complete(const EstimateArguments& arguments, const CLI::App& command) {
  const EstimateOptions& options = arguments.estimate;
  Message missing;
  if (command.count("--epsilon") == 0)
    missing = flag("epsilon") + " is required: it is the privacy cost, such as 1. ";
  if (options.model == Model::inhomogeneous && !options.spread)
    missing = missing + flag("model", "inhomogeneous") + " needs a " + flag("spread") +
              " of at least 1. ";
  if (missing.parts.empty()) return;
  if (options.model != Model::any && command.count("--nodes") == 0)
    missing = missing + nodes_note + ". ";
  try {
    if (arguments.input.path != "-") {
      Graph::read(arguments.input.path, arguments.input.read,
                  {.cancelled = [blocks = 0]() mutable { return ++blocks > 4; }});
    }
  } catch (const InputError& error) {
    throw Refusal::of(error).between(missing, {});
  } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): the top of the file is sound
  }
  throw OptionError(missing);
}

Graph read_for_release(const EstimateArguments& arguments) {
  const ReadOptions& options = arguments.input.read;
  try {
    return Graph::read(arguments.input.path, options);
  } catch (const InputError& error) {
    if (arguments.estimate.model == Model::any || options.nodes || options.ids_are_public ||
        error.options().empty())
      throw;
    throw Refusal::of(error).between({}, ". Also, " + nodes_note);
  }
}

Release compute(EstimateArguments& arguments) {
  EstimateOptions& options = arguments.estimate;
  validate(options, arguments.input.read.nodes);
  validate(arguments.execution);
  if (arguments.input.groups.secret_nodes && options.model != Model::any)
    throw OptionError(flag("nodes", "secret") + " goes only with " + flag("model", "any"));
  if (arguments.input.groups.path == "-" && arguments.input.path == "-")
    throw OptionError("the graph and " + flag("groups") + " cannot both be standard input");
  const std::optional<Groups> groups = arguments.input.groups.load();
  if (groups) validate(options.set_groups(*groups));
  exit_on_interrupt(
      "\nnodeveil: interrupted, and nothing was released. Running time depends on the graph, so "
      "stopping or retrying by the clock is outside the privacy guarantee.\n");
  std::optional<ProgressLine> progress(std::in_place, arguments.output.quiet);
  const Graph graph = read_for_release(arguments);
  if (graph.source().node_count == NodeCount::declared && !groups && !arguments.output.quiet) {
    progress.reset();
    std::cerr
        << "nodeveil: note: the node count that this file declares will be published. If it was "
           "counted from the edges, it shows how many people had any: give --nodes N or --nodes "
           "secret\n";
    progress.emplace(false);
  }
  return estimate(graph, options, progress->watch(arguments.execution));
}

void run(EstimateArguments& arguments) {
  const Release release = compute(arguments);
  for (const std::string& warning : release.warnings) {
    if (!arguments.output.quiet) std::cerr << "nodeveil: warning: " << warning << '\n';
  }
  if (arguments.output.json) return print_json(fields_of(release, arguments.estimate));
  if (arguments.csv && !release.is_private) std::cerr << not_private_note;
  print_result(arguments.csv ? release_as_csv(release)
                             : release_as_text(release, arguments.estimate));
}

}  // namespace

void add_estimate(CLI::App& app) {
  const auto arguments = std::make_shared<EstimateArguments>();
  CLI::App& command = *app.add_subcommand(
      "estimate", "Release the edge count, average degree and density under node privacy");
  arguments->input.read.guess = false;
  add_input_options(command, arguments->input);
  command
      .add_option("--epsilon", arguments->estimate.epsilon,
                  "The privacy cost of this release (required)")
      ->type_name("E");
  EstimateOptions& options = arguments->estimate;
  const auto add_setting = [&](const char* name, const char* value, const char* help,
                               const std::function<void(const std::string&)>& store) {
    command.add_option_function<std::string>(name, store, help)->type_name(value);
  };
  add_setting("--confidence", "P",
              "The chance that an interval holds the true count (default: 0.9)",
              [&options](const std::string& text) {
                options.set_confidence(parse_share("--confidence", text));
              });
  add_setting(
      "--cap", "D",
      "A public bound on the degrees, for less noise. If it is wrong, the count is biased low",
      [&options](const std::string& text) { options.set_cap(parse_whole("--cap", text)); });
  add_setting("--ledger", "FILE", "Spend epsilon from this ledger, or refuse if too little is left",
              [&options](const std::string& path) { options.set_ledger(path); });
  add_group_options(command, arguments->input.groups);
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
  command.add_flag("--csv", arguments->csv, "Print a row of CSV for each cell")->excludes("--json");
  add_execution_options(command, arguments->execution);
  add_solver_option(command, arguments->execution);
  const auto refuse = [](const std::string& /*limit*/) { throw OptionError(no_time_limit); };
  command.add_option_function<std::string>("--time-limit", refuse)->group("");
  add_example(command, "estimate contacts.csv --epsilon 1", true);
  command.callback([arguments, &command] {
    require_complete(*arguments, command);
    run(*arguments);
  });
}

}  // namespace nodeveil::cli
