// large_graph [RUNS] [NODES]
// The tool's time and peak memory at epsilon 1, beside `inspect`, on graphs with ten edges a node.

#include "tool_run.hpp"

namespace nodeveil::bench {
namespace {

/// Generates a graph and reports each command's median time over `inspect`'s. Returns peak memory.
double compare(const std::string& shape, const std::vector<std::string>& commands,
               std::uint64_t runs) {
  const TemporaryFile file("large.mtx");
  const auto on_file = [&](const std::string& line) { return run_tool(line, file); };
  on_file("generate --degree 20 --seed 1 " + shape + " -o");
  std::vector<double> inspecting;
  std::vector<std::vector<double>> times(commands.size());
  double peak = 0;
  for (std::uint64_t seed = 0; seed < runs; ++seed) {
    inspecting.push_back(on_file("inspect").seconds);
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
  fmt::print("{}: inspect {:.2f} s\n", shape, median(inspecting));
  for (std::size_t index = 0; index < commands.size(); ++index) {
    report("  " + commands[index], median(times[index]) / median(inspecting));
  }
  return peak;
}

void large_graph(const Arguments& arguments) {
  const std::uint64_t runs = count_argument(arguments, 0, 5);
  const std::uint64_t nodes = count_argument(arguments, 1, 1000000);
  const double peak =
      compare(fmt::format("--model power-law --nodes {}", nodes), {"estimate"}, runs);
  report("  peak memory in MB", peak);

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
