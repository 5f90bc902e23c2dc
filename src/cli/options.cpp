#include "cli/options.hpp"

#include <charconv>
#include <chrono>

namespace nodeveil::cli {

std::uint64_t parse_whole(const std::string& option, const std::string& text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw InputError(option + " takes a whole number from 0 to 2^64 - 1, not '" + text + "'");
  }
  return value;
}

void add_input_options(CLI::App& command, InputOptions& input) {
  command
      .add_option("FILE", input.path,
                  "Edge list, CSV or Matrix Market, plain or gzipped; - is standard input")
      ->type_name("")
      ->required();
  const auto store_nodes = [&input](const std::string& text) {
    if (text == "file") {
      input.read.ids_are_public = true;
    } else {
      input.read.nodes = parse_whole("--nodes", text);
    }
  };
  command
      .add_option_function<std::string>(
          "--nodes", store_nodes, "The public node count, or 'file' if the file's ids are public")
      ->type_name("N|file");
  add_choice(command, "--header", input.read.header,
             std::map<std::string, bool>{{"yes", true}, {"no", false}},
             "Whether the first row names the columns");
}

void add_output_options(CLI::App& command, OutputOptions& output) {
  command.add_flag("--json", output.json, "Print one JSON object");
  command.add_flag("--quiet", output.quiet, "Show no progress or notes");
}

void add_execution_options(CLI::App& command, Execution& execution) {
  command.add_option("--threads", execution.threads, "Threads to use (default: every core)")
      ->type_name("N");
  add_choice(command, "--device", execution.device,
             std::map<std::string, Device>{
                 {"auto", Device::automatic}, {"cpu", Device::cpu}, {"cuda", Device::cuda}},
             "Where the solver runs (default: auto)");
}

void add_time_limit(CLI::App& command, Execution& execution) {
  const auto store = [&execution](double limit) {
    if (!(limit > 0)) throw InputError("--time-limit must be a number of seconds above 0");
    execution.cancelled = [limit, start = std::chrono::steady_clock::now()] {
      return std::chrono::steady_clock::now() - start > std::chrono::duration<double>(limit);
    };
  };
  command.add_option_function<double>("--time-limit", store, "Stop with status 3 after this long")
      ->type_name("SECONDS");
}

std::map<std::string, Model> model_names() {
  return {{"any", Model::any},
          {"inhomogeneous", Model::inhomogeneous},
          {"erdos-renyi", Model::erdos_renyi}};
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
