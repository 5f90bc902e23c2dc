// large_graph [RUNS] [NODES]
// The tool's time and peak memory for `estimate` at epsilon 1, beside `inspect`, on a power-law
// graph with ten edges a node.

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>

#include "support.hpp"

namespace nodeveil::bench {
namespace {

struct Usage {
  double seconds = 0;
  double megabytes = 0;
};

Usage run_tool(Arguments arguments) {
  arguments.insert(arguments.begin(), TOOL_PATH);
  std::vector<char*> words;
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  int status = 1;
  rusage usage{};
  const double taken = seconds([&] {
    pid_t child = 0;
    if (posix_spawn(&child, words[0], &actions, nullptr, words.data(), environ) == 0) {
      wait4(child, &status, 0, &usage);
    }
  });
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0) throw std::runtime_error(arguments[1] + " failed");
  return {taken, static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
}

void large_graph(const Arguments& arguments) {
  const std::uint64_t runs = count_argument(arguments, 0, 9);
  const std::uint64_t nodes = count_argument(arguments, 1, 1000000);
  const std::string file =
      std::filesystem::temp_directory_path() / fmt::format("nodeveil-{}.mtx", getpid());
  run_tool({"generate", "--model", "power-law", "--nodes", std::to_string(nodes), "--degree", "20",
            "--seed", "1", "-o", file});
  std::vector<double> inspecting;
  std::vector<double> estimating;
  double peak = 0;
  for (std::uint64_t seed = 0; seed < runs; ++seed) {
    inspecting.push_back(run_tool({"inspect", file}).seconds);
    const Usage usage =
        run_tool({"estimate", file, "--epsilon", "1", "--insecure-seed", std::to_string(seed)});
    estimating.push_back(usage.seconds);
    peak = std::max(peak, usage.megabytes);
  }
  std::filesystem::remove(file);
  fmt::print("  inspect {:.2f} s, estimate {:.2f} s (slowest {:.2f} s)\n", median(inspecting),
             median(estimating), *std::max_element(estimating.begin(), estimating.end()));
  report("estimate over inspect, median time", median(estimating) / median(inspecting), 2);
  report("peak memory in MB", peak, 24 * 10 * static_cast<double>(nodes) / 1e6 + 64);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::large_graph, count, words);
}
