#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::cli {
namespace {

struct GenerateArguments {
  GenerateOptions generate;
  std::string path;
  std::string matrix_path;
  OutputOptions output;
};

Graph write(const GenerateArguments& arguments) {
  const ProgressLine progress(arguments.output.quiet);
  GenerateOptions options = arguments.generate;
  if (options.model == RandomModel::matrix)
    options.probabilities = read_probabilities(arguments.matrix_path);
  Graph graph = generate(options);
  is_csv_name(arguments.path) ? graph.write_csv(arguments.path) : graph.write(arguments.path);
  return graph;
}

void check_model_options(const CLI::App& command, RandomModel model) {
  for (const auto& [option, owner] : {std::pair{"--exponent", RandomModel::power_law},
                                      {"--blocks", RandomModel::blocks},
                                      {"--ratio", RandomModel::blocks},
                                      {"--matrix", RandomModel::matrix}}) {
    if (command.count(option) > 0 && model != owner) {
      throw OptionError(option +
                        (" needs " + flag("model") + " " + name_in(random_model_names(), owner)));
    }
  }
  const char* needed = model == RandomModel::matrix ? "--matrix" : "--degree";
  if (command.count(needed) == 0) throw InputError(needed + std::string(" is required"));
}

void run(const GenerateArguments& arguments) {
  if (arguments.path == "-" && arguments.output.json) {
    throw OptionError(flag("json") + " and -o - would both write to standard output");
  }
  const Graph graph = write(arguments);
  const Json fields = fields_of(graph);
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
  CLI::App& command =
      *app.add_subcommand("generate", "Write a random graph, as Matrix Market or CSV");
  add_whole(command, "--nodes", options.nodes, "The node count")->required();
  command.add_option("--degree", options.degree, "The expected average degree before any attack")
      ->type_name("D");
  add_whole(command, "--seed", options.seed, "The same seed gives the same graph")->required();
  command
      .add_option("-o,--output", arguments->path,
                  "CSV if it ends in .csv, and gzipped if in .gz; - is standard output")
      ->type_name("FILE")
      ->required();
  add_choice(command, "--model", options.model, random_model_names(),
             "The random model (default: erdos-renyi)");
  command.add_option("--exponent", options.exponent, "Of the power law (default: 2.5)")
      ->type_name("X");
  add_whole(command, "--blocks", options.blocks, "How many equal blocks (default: 2)");
  command
      .add_option("--ratio", options.ratio,
                  "An edge's chance within a block over that across two (default: 3)")
      ->type_name("X");
  command
      .add_option("--matrix", arguments->matrix_path,
                  "Edge probabilities between nodes, or between equal blocks")
      ->type_name("FILE")
      ->excludes("--degree");
  add_choice(command, "--attack", options.attack, attack_choices(),
             "Forged nodes move into a separate clique, lose every edge, or join everyone");
  command.add_option("--corruption", options.corruption, "The share of nodes that are forged")
      ->type_name("ETA");
  add_whole(command, "--hub-degree", options.hub_degree,
            "Each hub joins this many honest nodes (default: everyone)");
  add_output_options(command, arguments->output);
  add_time_limit(command);
  add_example(command, "generate --nodes 1000 --degree 10 --seed 1 -o graph.csv");
  command.callback([arguments, &command] {
    check_model_options(command, arguments->generate.model);
    run(*arguments);
  });
}

}  // namespace nodeveil::cli
