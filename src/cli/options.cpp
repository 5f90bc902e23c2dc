#include "cli/options.hpp"

#include <charconv>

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

}  // namespace nodeveil::cli
