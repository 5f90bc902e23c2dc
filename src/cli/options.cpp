#include "cli/options.hpp"

#include "cli/interrupt.hpp"

namespace nodeveil::cli {

void add_input_options(CLI::App& command, InputOptions& input) {
  command.add_option("FILE", input.path, "A graph file, plain or compressed; - is standard input")
      ->type_name("")
      ->required();
  const auto store_nodes = [&input](const std::string& text) {
    parse_nodes(text, input.read);
    input.groups.secret_nodes = text == "secret";
  };
  command
      .add_option_function<std::string>(
          "--nodes", store_nodes,
          "The public node count; 'file' if the file's ids are public; or 'secret' to keep a "
          "declared count out of a release")
      ->type_name("N|file|secret");
  add_choice(command, "--header", input.read.header, answer_names(),
             "Whether the first row names the columns");
  command
      .add_option("--format", input.read.format,
                  "edge-list, csv, tsv, matrix-market, metis, dimacs, pajek, gml, graphml, gexf, "
                  "adjacency-list, sif, lgl, ncol or tgf (default: by content, then by extension)")
      ->type_name("NAME");
  command.add_option("--columns", input.read.columns, "The two ends' columns, by name or from 1")
      ->type_name("A,B")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_option("--separator", input.read.separator, "What stands between columns")
      ->type_name("comma|semicolon|tab|space|bar|blanks");
  add_whole(command, "--skip", input.read.skip, "Lines to pass over first, such as a title");
  const auto add_part = [&](const char* name, auto set, const char* values, const char* help) {
    const auto store = [&input, set](const std::string& text) { (input.read.*set)(text); };
    command.add_option_function<std::string>(name, store, help)->type_name(values);
  };
  add_part("--quote", &ReadOptions::set_quote, "double|none|multiline",
           "Whether fields may be quoted, and ids hold line breaks (default: double)");
  add_part("--comment", &ReadOptions::set_comment, "hash|percent|both|prose|none",
           "Which lines are comments (default: both in an edge list, prose in CSV and TSV)");
  const auto add_switch = [&](const char* name, const char* help,
                              const std::function<void(bool)>& set) {
    const auto store = [name, set](const std::vector<std::string>& words) {
      set(parse_choice(name, words.back(), answer_names()));
    };
    command.add_option_function<std::vector<std::string>>(name, store, help)
        ->type_name("no|yes")
        ->expected(0, 1)
        ->allow_extra_args(false)
        ->default_str("yes");
  };
  add_switch("--two-sided", "Each column has its own nodes, as with users and items",
             [&input](bool yes) { input.read.set_two_sided(yes); });
  add_switch("--numeric-ids", "Compare ids as numbers, so that 2 and 2.0 are one node",
             [&input](bool yes) {
               input.read.set_numeric_ids(yes);
               input.groups.read.set_numeric_ids(yes);
             });
  add_part("--missing", &ReadOptions::set_missing, "TEXT",
           "What stands for a blank end, such as NA");
  add_part("--encoding", &ReadOptions::set_encoding,
           "utf-8|windows-1252|utf-16le|utf-16be|utf-32le|utf-32be",
           "The text's encoding (default: by its first bytes)");
  add_part("--compression", &ReadOptions::set_compression, "none|gzip|bzip2|xz|zstd",
           "The file's compression (default: by its first bytes)");
}

void add_group_options(CLI::App& command, GroupOptions& groups) {
  command
      .add_option("--groups", groups.path,
                  "A table of id and group, for a count by pair of groups. It is public, unless "
                  "--secret-groups is given")
      ->type_name("FILE");
  command
      .add_option("--secret-groups", groups.secret_names,
                  "Only these names are public, and who is in each group is protected too")
      ->type_name("A,B,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  command
      .add_option("--group-columns", groups.read.columns,
                  "That table's two columns, by name or from 1")
      ->type_name("ID,GROUP")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_choice(command, "--group-header", groups.read.header, answer_names(),
             "Whether its first row names the columns");
  command.add_option("--group-separator", groups.read.separator, "What stands between its columns")
      ->type_name("NAME");
}

void add_example(CLI::App& command, const std::string& arguments, bool epsilon) {
  command.footer("Example: nodeveil " + arguments +
                 (epsilon ? "\n\nEpsilon bounds what a release can reveal: one person's edges "
                            "change the chance of any\n"
                            "result by a factor of at most e^epsilon. Usual values run from 0.1 "
                            "(strict) through 1\n"
                            "to 4 (weak). A smaller one means more noise, and the epsilons of "
                            "repeated releases add up."
                          : ""));
}

void add_output_options(CLI::App& command, OutputOptions& output) {
  command.add_flag("--json", output.json, "Print one JSON object");
  command.add_flag("--quiet", output.quiet, "Show no progress or notes");
}

void add_execution_options(CLI::App& command, Execution& execution) {
  command.add_option("--threads", execution.threads, "Threads to use (default: every core)")
      ->type_name("N");
  add_choice(command, "--device", execution.device, device_names(),
             "Where the solver runs (default: auto)");
}

void add_solver_option(CLI::App& command, Execution& execution) {
  const auto store = [&execution](const std::string& text) {
    execution.set_solver(parse_choice("--solver", text, solver_names()));
  };
  command
      .add_option_function<std::string>("--solver", store,
                                        "The spectral program's route: ADMM, which needs n^2 "
                                        "memory, or a game on thin factors (default: auto)")
      ->type_name(listed(solver_names()));
}

void add_time_limit(CLI::App& command) {
  command
      .add_option_function<double>("--time-limit", exit_after, "Stop with status 3 after this long")
      ->type_name("SECONDS");
}

CLI::Option* add_model_options(CLI::App& command, Model& model, std::optional<double>& spread,
                               const std::string& help) {
  CLI::Option* option = add_choice(command, "--model", model, model_names(), help);
  command
      .add_option("--spread", spread,
                  "For inhomogeneous: no edge is more than R times as likely as the average")
      ->type_name("R");
  return option;
}

}  // namespace nodeveil::cli
