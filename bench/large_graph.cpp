// large_graph [RUNS] [NODES] [--data FOLDER]
// The tool's time and peak memory at epsilon 1, beside `inspect`, on the graphs of FOLDER/real and
// on generated ones of average degree 20.

#include "tool_run.hpp"

namespace nodeveil::bench {
namespace {

/// Reports each command's median and slowest time over `inspect`'s median. Returns peak memory.
double compare_on(const TemporaryFile& file, const std::string& shape,
                  const std::vector<std::string>& commands, std::uint64_t runs) {
  const auto on_file = [&](const std::string& line) { return run_tool(line, file); };
  std::vector<double> inspecting;
  std::vector<std::vector<double>> times(commands.size());
  double peak = 0;
  for (std::uint64_t seed = 0; seed < runs; ++seed) {
    inspecting.push_back(on_file("inspect --json").seconds);
    for (std::size_t index = 0; index < commands.size(); ++index) {
      const std::string command = commands[index] + execution_options();
      const ToolRun usage =
          on_file(command.starts_with("estimate")
                      ? fmt::format("{} --epsilon 1 --insecure-seed {}", command, seed)
                      : command);
      times[index].push_back(usage.seconds);
      peak = std::max(peak, usage.megabytes);
    }
  }
  fmt::print("{}: inspect {:.3f} s\n", shape, median(inspecting));
  for (std::size_t index = 0; index < commands.size(); ++index) {
    report("  " + commands[index], median(times[index]) / median(inspecting));
    report("    at the slowest", std::ranges::max(times[index]) / median(inspecting));
  }
  return peak;
}

double compare(const std::string& shape, const std::vector<std::string>& commands,
               std::uint64_t runs) {
  const TemporaryFile file("large.mtx");
  run_tool("generate --degree 20 --seed 1 " + shape + " -o", file);
  return compare_on(file, shape, commands, runs);
}

void compare_on_public_graphs(std::uint64_t runs) {
  const std::filesystem::path folder = std::filesystem::absolute(data_folder()) / "real";
  for (const Arguments& row : table_of(folder / "MANIFEST.tsv")) {
    const TemporaryFile link(row.at(0));
    std::filesystem::create_symlink(folder / row.at(0), link.path());
    compare_on(link, row.at(0), {"estimate"}, runs);
  }
}

void large_graph(const Arguments& arguments) {
  const std::uint64_t runs = count_argument(arguments, 0, 5);
  const std::uint64_t nodes = count_argument(arguments, 1, 1000000);
  if (!data_folder().empty()) compare_on_public_graphs(runs);
  for (const char* shape : {"erdos-renyi", "power-law"}) {
    report("  peak memory in MB",
           compare(fmt::format("--model {} --nodes {}", shape, nodes), {"estimate"}, runs));
  }

  const std::string model = " --model inhomogeneous --spread 1.5 --corruption 0.001";
  compare(
      fmt::format("--model blocks --nodes {} --attack hubs --corruption 0.001 --hub-degree 1000",
                  nodes),
      {"estimate" + model, "estimate --algorithm two-stage" + model,
       "estimate --algorithm coarse" + model, "robust" + model},
      runs);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::large_graph, count, words);
}
