
#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::cli {
namespace {

Graph write(const Settings& settings) {
  const ProgressLine progress(settings.quiet);
  GenerateOptions options = settings.generate;
  if (options.model == RandomModel::matrix)
    options.probabilities = read_probabilities(settings.matrix_file);
  Graph graph = generate(options);
  is_csv_name(settings.output) ? graph.write_csv(settings.output) : graph.write(settings.output);
  return graph;
}

}  // namespace

void run_generate(const Settings& settings) {
  const char* needed = settings.generate.model == RandomModel::matrix ? "matrix" : "degree";
  if (!settings.has(needed)) throw OptionError(flag(needed) + " is required");
  if (settings.output == "-" && settings.json) {
    throw OptionError(flag("json") + " and " + flag("output", "-") +
                      " would both write to standard output");
  }
  const Graph graph = write(settings);
  const Json fields = fields_of(graph);
  if (settings.json) {
    print_json(fields);
  } else if (settings.output != "-" && !settings.quiet) {
    print_result(as_lines(fields));
  }
}

}  // namespace nodeveil::cli
