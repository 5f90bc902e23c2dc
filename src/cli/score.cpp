#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

struct ScoreArguments {
  InputOptions input;
  OutputOptions output;
  Execution execution;
  CapScoreOptions cap;
  SpectralScoreOptions spectral;
  double gap = CapScoreOptions{}.gap;
  std::optional<double> time_limit;
};

template <class Options>
std::vector<Bracket> compute(const ScoreArguments& arguments, Options options) {
  options.gap = arguments.gap;
  validate(options);
  validate(arguments.execution);
  Execution execution = arguments.execution;
  if (const auto limit = arguments.time_limit) {
    if (!(*limit > 0)) throw InputError("--time-limit must be a number of seconds above 0");
    execution.cancelled = [limit, start = std::chrono::steady_clock::now()] {
      return std::chrono::steady_clock::now() - start > std::chrono::duration<double>(*limit);
    };
  }
  ProgressLine progress(arguments.output.quiet);
  const Graph graph = Graph::read(arguments.input.path, arguments.input.read);
  return score(graph, options, progress.watch(execution));
}

void report(const ScoreArguments& arguments, const char* key, const std::vector<double>& candidates,
            const std::vector<Bracket>& brackets) {
  Json scores = Json::array();
  std::string table = fmt::format("{:>12} {:>14} {:>14}   (not private)\n", key, "lower", "upper");
  for (std::size_t index = 0; index < brackets.size(); ++index) {
    const Bracket bracket = brackets[index];
    scores.push_back(
        {{key, candidates[index]}, {"lower", bracket.lower}, {"upper", bracket.upper}});
    // Rounded outwards, so that the printed bounds still hold.
    table +=
        fmt::format("{:>12} {:>14.5f} {:>14.5f}\n", candidates[index],
                    std::floor(bracket.lower * 1e5) / 1e5, std::ceil(bracket.upper * 1e5) / 1e5);
  }
  if (arguments.output.json) {
    print_json({{"scores", scores}, {"private", false}});
  } else {
    print_result(table);
  }
}

void run(const ScoreArguments& arguments) {
  if (!arguments.cap.edges.empty()) {
    report(arguments, "edges", arguments.cap.edges, compute(arguments, arguments.cap));
  } else if (!arguments.spectral.degrees.empty()) {
    report(arguments, "degree", arguments.spectral.degrees, compute(arguments, arguments.spectral));
  } else {
    throw InputError("score needs --cap with --edges, or --tolerance with --degree");
  }
}

}  // namespace

void add_score(CLI::App& app) {
  const auto arguments = std::make_shared<ScoreArguments>();
  CLI::App& command = *app.add_subcommand("score", "Bracket candidates' scores (not private)");
  add_input_options(command, arguments->input);
  const auto add_number = [&](const char* name, auto& target, const char* type, const char* help) {
    return command.add_option(name, target, help)->type_name(type);
  };
  const auto add_list = [&](const char* name, auto& target, const char* type, const char* help) {
    return add_number(name, target, type, help)->delimiter(',')->allow_extra_args(false);
  };
  auto* cap = add_number("--cap", arguments->cap.cap, "D", "The cap program's degree cap");
  auto* discount = add_number("--discount", arguments->cap.discount, "W",
                              "How much of its cap a removed node loses, in [0, 1) (default: 0)");
  auto* edges = add_list("--edges", arguments->cap.edges, "T,T", "Candidate edge counts");
  auto* tolerance = add_number("--tolerance", arguments->spectral.tolerance, "L",
                               "The spectral program's tolerance");
  auto* degree =
      add_list("--degree", arguments->spectral.degrees, "D,D", "Candidate average degrees");
  cap->needs(edges)->excludes(tolerance);
  edges->needs(cap);
  discount->needs(cap);
  tolerance->needs(degree);
  degree->needs(tolerance);
  add_number("--gap", arguments->gap, "G", "The widest bracket to accept (default: 0.05)");
  add_number("--time-limit", arguments->time_limit, "SECONDS",
             "Stop with status 3 after this long");
  add_output_options(command, arguments->output);
  add_execution_options(command, arguments->execution);
  command.callback([arguments] { run(*arguments); });
}

}  // namespace nodeveil::cli
