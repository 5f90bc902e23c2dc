#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

struct GenerateArguments {
  GenerateOptions generate;
  std::string path;
  OutputOptions output;
};

Graph write(const GenerateArguments& arguments) {
  const ProgressLine progress(arguments.output.quiet);
  Graph graph = generate(arguments.generate);
  graph.write(arguments.path);
  return graph;
}

void run(const GenerateArguments& arguments, bool exponent_given) {
  if (exponent_given && arguments.generate.model != RandomModel::power_law) {
    throw InputError("--exponent needs --model power-law");
  }
  if (arguments.path == "-" && arguments.output.json) {
    throw InputError("--json and -o - would both write to standard output");
  }
  const Graph graph = write(arguments);
  const Json fields{
      {"nodes", graph.nodes()}, {"edges", graph.edges()}, {"max_degree", graph.max_degree()}};
  if (arguments.output.json) {
    print_json(fields);
  } else if (arguments.path != "-" && !arguments.output.quiet) {
    print_result(as_lines(fields));
  }
}

}  // namespace

void add_generate(CLI::App& app) {
  const auto arguments = std::make_shared<GenerateArguments>();
  GenerateOptions& options = arguments->generate;
  CLI::App& command = *app.add_subcommand("generate", "Write a random graph, as Matrix Market");
  add_whole(command, "--nodes", options.nodes, "The node count")->required();
  command.add_option("--degree", options.degree, "The expected average degree before any attack")
      ->type_name("D")
      ->required();
  add_whole(command, "--seed", options.seed, "The same seed gives the same graph")->required();
  command
      .add_option("-o,--output", arguments->path, "Gzipped if it ends in .gz; - is standard output")
      ->type_name("FILE")
      ->required();
  add_choice(command, "--model", options.model,
             std::map<std::string, RandomModel>{{"erdos-renyi", RandomModel::erdos_renyi},
                                                {"power-law", RandomModel::power_law}},
             "The random model (default: erdos-renyi)");
  const CLI::Option* exponent =
      command.add_option("--exponent", options.exponent, "Of the power law (default: 2.5)")
          ->type_name("X");
  add_choice(command, "--attack", options.attack,
             std::map<std::string, Attack>{
                 {"hubs", Attack::hubs}, {"cut-off", Attack::cut_off}, {"clique", Attack::clique}},
             "Forged nodes move into a separate clique, lose every edge, or join everyone");
  command.add_option("--corruption", options.corruption, "The share of nodes that are forged")
      ->type_name("ETA");
  add_output_options(command, arguments->output);
  command.callback([arguments, exponent] { run(*arguments, exponent->count() > 0); });
}

}  // namespace nodeveil::cli
