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

const char* name_of(NodeCount origin) {
  switch (origin) {
    case NodeCount::given:
      return "given";
    case NodeCount::declared:
      return "declared";
    case NodeCount::public_ids:
      return "public-ids";
    case NodeCount::counted:
      break;
  }
  return "counted";
}

Graph read(const InspectArguments& arguments) {
  const ProgressLine progress(arguments.output.quiet);
  return Graph::read(arguments.input.path, arguments.input.read);
}

void run(const InspectArguments& arguments) {
  const Graph graph = read(arguments);
  const GraphSource& source = graph.source();
  const Json fields{{"nodes", graph.nodes()},
                    {"edges", graph.edges()},
                    {"max_degree", graph.max_degree()},
                    {"format", source.format},
                    {"node_count", name_of(source.node_count)},
                    {"header", source.header},
                    {"header_guessed", source.header_guessed},
                    {"dropped_loops", source.loops},
                    {"dropped_repeats", source.repeats},
                    {"dropped_reversed", source.reversed},
                    {"private", false}};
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
  command.callback([arguments] { run(*arguments); });
}

}  // namespace nodeveil::cli
