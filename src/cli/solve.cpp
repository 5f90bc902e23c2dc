#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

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
    throw Refusal::of(error).between(
        {}, ". It reads as a graph, and no SDP: try `nodeveil inspect` or `nodeveil estimate`");
  }
}

Solution read_and_solve(const Settings& settings) {
  SolveOptions options = settings.solve;
  validate(options.set_dense_blocks(!settings.output.empty()));
  validate(settings.execution);
  if (settings.output == "-")
    throw OptionError(flag("output") + " needs a file, since the report goes to standard output");
  ProgressLine progress(settings.quiet);
  // While the file is read there is no point to report, so a stalled read just ends.
  const auto start = std::chrono::steady_clock::now();
  if (options.time_limit) exit_after(*options.time_limit + 1);
  const Sdp sdp = read_sdp(settings.file);
  lift_time_limit();
  const std::chrono::duration<double> reading = std::chrono::steady_clock::now() - start;
  if (options.time_limit)
    options.time_limit = std::max(*options.time_limit - reading.count(), 1e-9);
  return solve(sdp, options, progress.watch(settings.execution));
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

}  // namespace

void run_solve(const Settings& settings) {
  const Solution solution = read_and_solve(settings);
  const Json fields = fields_of(solution);
  settings.json ? print_json(fields) : print_result(as_lines(rounded(fields)));
  if (!settings.output.empty()) solution.write(settings.output);
  if (solution.status == SolveStatus::not_converged) {
    throw Unfinished("not converged to --accuracy: the time ran out, or progress stalled");
  }
}

}  // namespace nodeveil::cli
