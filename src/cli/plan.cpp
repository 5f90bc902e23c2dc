#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

struct PlanArguments {
  PlanOptions plan;
  OutputOptions output;
};

std::string plan_as_text(const PlanOptions& options, const Plan& result) {
  std::string text = fmt::format(
      "Errors with {:g}% confidence at epsilon {:.3g}, for degrees like those of G(n, p):\n",
      100 * options.confidence, result.epsilon);
  const auto add_row = [&](std::string label, double error, const char* note) {
    std::replace(label.begin(), label.end(), '_', ' ');
    text += fmt::format("  {:<39}{:>10.3g}% {:>10.4g} edges{}\n", label, 100 * error,
                        error * result.edges, note);
  };
  add_row("this release", result.error, "");
  add_row("plain Laplace noise", result.laplace_error,
          options.corruption ? "  (with no attack)" : "");
  add_row("sampling", result.sampling_error, "");
  for (const LowerBound& bound : result.lower_bounds) {
    add_row("lower bound, " + bound.name, bound.error,
            bound.applies ? "  (applies)" : "  (does not apply)");
  }
  if (options.target_error) {
    text += fmt::format("An error of {:g}% {}\n", 100 * *options.target_error,
                        result.epsilon_needed
                            ? fmt::format("needs epsilon {:.3g}", *result.epsilon_needed)
                            : "is out of reach at any epsilon");
  }
  return text;
}

void run(const PlanArguments& arguments) {
  const Plan result = plan(arguments.plan);
  if (arguments.output.json) {
    print_json(fields_of(result, arguments.plan));
  } else {
    print_result(plan_as_text(arguments.plan, result));
  }
}

}  // namespace

void add_plan(CLI::App& app) {
  const auto arguments = std::make_shared<PlanArguments>();
  PlanOptions& options = arguments->plan;
  CLI::App& command = *app.add_subcommand("plan", "Forecast a release's error; reads no data");
  add_whole(command, "--nodes", options.nodes, "The node count")->required();
  command.add_option("--degree", options.degree, "The average degree that you expect")
      ->type_name("D")
      ->required();
  command.add_option("--epsilon", options.epsilon, "The privacy cost")->type_name("E");
  add_share(command, "--target-error", options.target_error,
            "Find the epsilon for this relative error, such as 5%")
      ->type_name("X");
  command
      .add_option_function<std::string>(
          "--cap",
          [&options](const std::string& text) { options.set_cap(parse_whole("--cap", text)); },
          "Forecast a release with this public bound on the degrees")
      ->type_name("D");
  add_share(command, "--confidence", options.confidence,
            "The chance that errors hold (default: 0.9)")
      ->type_name("P");
  add_model_options(command, options.model, options.spread, "As for estimate (default: any)");
  command
      .add_option("--corruption", options.corruption,
                  "Forecast a release with this --corruption, and that share of forged hubs")
      ->type_name("ETA");
  add_output_options(command, arguments->output);
  add_time_limit(command);
  add_example(command, "plan --nodes 1e4 --degree 20 --target-error 5%", true);
  command.callback([arguments] { run(*arguments); });
}

}  // namespace nodeveil::cli
