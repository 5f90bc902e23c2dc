#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::cli {
namespace {

struct ScoreArguments {
  InputOptions input;
  OutputOptions output;
  Execution execution;
  CapScoreOptions cap;
  SpectralScoreOptions spectral;
  double gap = CapScoreOptions{}.gap;
  std::optional<PaperSystem> system;
  LiteralScoreOptions literal;
};

template <class Options>
std::vector<Bracket> compute(const ScoreArguments& arguments, Options options) {
  options.gap = arguments.gap;
  validate(options);
  validate(arguments.execution);
  ProgressLine progress(arguments.output.quiet);
  const Graph graph = Graph::read(arguments.input.path, arguments.input.read);
  return score(graph, options, progress.watch(arguments.execution));
}

void report(const ScoreArguments& arguments, const char* key, const std::vector<double>& candidates,
            const std::vector<Bracket>& brackets) {
  if (arguments.output.json) return print_json(fields_of(brackets, key, candidates));
  std::string table = fmt::format("{:>12} {:>14} {:>14}   (not private)\n", key, "lower", "upper");
  for (std::size_t index = 0; index < brackets.size(); ++index) {
    const Bracket bracket = brackets[index];
    // Rounded outwards, so that the printed bounds still hold.
    table +=
        fmt::format("{:>12} {:>14.5f} {:>14.5f}\n", candidates[index],
                    std::floor(bracket.lower * 1e5) / 1e5, std::ceil(bracket.upper * 1e5) / 1e5);
  }
  print_result(table);
}

void run(const ScoreArguments& arguments) {
  if (!arguments.cap.edges.empty()) {
    report(arguments, "edges", arguments.cap.edges, compute(arguments, arguments.cap));
  } else if (arguments.system) {
    LiteralScoreOptions literal = arguments.literal;
    literal.system = *arguments.system;
    literal.degrees = arguments.spectral.degrees;
    report(arguments, "degree", literal.degrees, compute(arguments, literal));
  } else if (!arguments.spectral.degrees.empty()) {
    report(arguments, "degree", arguments.spectral.degrees, compute(arguments, arguments.spectral));
  } else {
    throw OptionError("score needs " + flag("cap") + " with " + flag("edges") + ", or " +
                      flag("tolerance") + " or " + flag("literal") + " with " + flag("degree"));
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
  degree->excludes(cap);
  auto* literal =
      add_choice(command, "--literal", arguments->system,
                 std::map<std::string, PaperSystem>{
                     {"C", PaperSystem::c}, {"D", PaperSystem::d}, {"E", PaperSystem::e}},
                 "The paper's own relaxation of this system, for tiny graphs");
  literal->needs(degree)->excludes(tolerance);
  LiteralScoreOptions& paper = arguments->literal;
  add_whole(command, "--level", paper.level, "Its sum-of-squares level (default: 4)")
      ->needs(literal);
  add_number("--sigma", paper.sigma, "S", "Its bound on degrees")->needs(literal);
  add_number("--coarse-degree", paper.coarse_degree, "D", "The coarse estimate, for D and E")
      ->needs(literal);
  add_number("--delta", paper.delta, "X", "Its bound on the spectrum, for E")->needs(literal);
  add_number("--gap", arguments->gap, "G", "The widest bracket to accept (default: 0.05)");
  add_output_options(command, arguments->output);
  add_execution_options(command, arguments->execution);
  add_solver_option(command, arguments->execution);
  add_time_limit(command);
  add_example(command, "score graph.mtx --cap 20 --edges 4000,5000");
  command.callback([arguments] { run(*arguments); });
}

}  // namespace nodeveil::cli
