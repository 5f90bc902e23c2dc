#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

struct SolveArguments {
  std::string path;
  std::string solution_path;
  OutputOptions output;
  Execution execution;
  SolveOptions solve;
};

Sdp read_sdp(const std::string& path) {
  try {
    return Sdp::read(path);
  } catch (const InputError& error) {
    bool is_graph = false;
    try {
      is_graph = path.find(".dat") == std::string::npos && std::filesystem::is_regular_file(path) &&
                 Graph::read(path, {.guess = true}).edges() > 0;
    } catch (const InputError&) {
      is_graph = false;
    }
    if (!is_graph) throw;
    throw InputError(
        error.what() +
        std::string(
            ". It reads as a graph, and no SDP: try `nodeveil inspect` or `nodeveil estimate`"));
  }
}

Solution compute(const SolveArguments& arguments) {
  SolveOptions options = arguments.solve;
  validate(options.set_dense_blocks(!arguments.solution_path.empty()));
  validate(arguments.execution);
  if (arguments.solution_path == "-")
    throw InputError("-o needs a file, since the report goes to standard output");
  ProgressLine progress(arguments.output.quiet);
  // While the file is read there is no point to report, so a stalled read just ends.
  const auto start = std::chrono::steady_clock::now();
  if (options.time_limit) exit_after(*options.time_limit + 1);
  const Sdp sdp = read_sdp(arguments.path);
  lift_time_limit();
  const std::chrono::duration<double> reading = std::chrono::steady_clock::now() - start;
  if (options.time_limit)
    options.time_limit = std::max(*options.time_limit - reading.count(), 1e-9);
  return solve(sdp, options, progress.watch(arguments.execution));
}

/// Leaves out the figures that an infeasible problem does not have.
Json rounded(const Json& fields) {
  Json shown;
  for (const auto& field : fields.items()) {
    if (!field.value().is_number_float()) {
      shown[field.key()] = field.value();
    } else if (const auto value = field.value().get<double>(); !std::isnan(value)) {
      shown[field.key()] =
          fmt::format("{:.{}g}", value, field.key().ends_with("objective") ? 9 : 2);
    }
  }
  return shown;
}

void run(const SolveArguments& arguments) {
  const Solution solution = compute(arguments);
  const Json fields = fields_of(solution);
  arguments.output.json ? print_json(fields) : print_result(as_lines(rounded(fields)));
  if (!arguments.solution_path.empty()) solution.write(arguments.solution_path);
  if (solution.status == SolveStatus::not_converged) {
    throw Unfinished("not converged to --accuracy: the time ran out, or progress stalled");
  }
}

}  // namespace

void add_solve(CLI::App& app) {
  const auto arguments = std::make_shared<SolveArguments>();
  CLI::App& command =
      *app.add_subcommand("solve", "Solve an SDP in the SDPA sparse format (not private)");
  command
      .add_option("FILE", arguments->path,
                  "A .dat-s file, plain or compressed; - is standard input")
      ->type_name("")
      ->required();
  command
      .add_option("--accuracy", arguments->solve.accuracy,
                  "For the relative residuals and the relative gap (default: 1e-4)")
      ->type_name("A");
  command
      .add_option("-o,--output", arguments->solution_path, "Write the solution, or the certificate")
      ->type_name("FILE");
  command
      .add_option("--time-limit", arguments->solve.time_limit,
                  "Report the best point after this long, with status 3")
      ->type_name("SECONDS");
  add_output_options(command, arguments->output);
  add_execution_options(command, arguments->execution);
  add_example(command, "solve problem.dat-s --accuracy 1e-5 -o solution.txt");
  command.callback([arguments] { run(*arguments); });
}

}  // namespace nodeveil::cli
