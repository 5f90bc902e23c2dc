#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

struct InspectArguments {
  InputOptions input;
  OutputOptions output;
};

Graph read(const InspectArguments& arguments) {
  const ProgressLine progress(arguments.output.quiet);
  return Graph::read(arguments.input.path, arguments.input.read);
}

void run(const InspectArguments& arguments) {
  const Graph graph = read(arguments);
  const GraphSource& source = graph.source();
  Json fields{{"nodes", graph.nodes()},
              {"edges", graph.edges()},
              {"max_degree", graph.max_degree()},
              {"node_count", name_in(node_count_names(), source.node_count)},
              {"format", source.format},
              {"compression", source.compression},
              {"encoding", source.encoding}};
  if (!source.columns.empty()) {
    fields.update(
        {{"separator", source.separator}, {"columns", source.columns}, {"header", source.header}});
  }
  fields.update({{"skipped_lines", source.skipped_lines},
                 {"dropped_loops", source.loops},
                 {"dropped_repeats", source.repeats},
                 {"dropped_reversed", source.reversed},
                 {"guessed", source.guessed},
                 {"options", source.options()},
                 {"private", false}});
  if (arguments.output.json) {
    print_json(fields);
  } else {
    print_result(as_lines(fields));
  }
}

}  // namespace

void add_inspect(CLI::App& app) {
  const auto arguments = std::make_shared<InspectArguments>();
  CLI::App& command = *app.add_subcommand("inspect", "Show what a file is read as (not private)");
  add_input_options(command, arguments->input);
  add_output_options(command, arguments->output);
  add_time_limit(command);
  command.callback([arguments] { run(*arguments); });
}

}  // namespace nodeveil::cli
