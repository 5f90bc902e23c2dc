// growth formats|any
// How the tool's time and peak memory grow from a tenth of a large size to all of it.

#include "graph_text.hpp"
#include "tool_run.hpp"

namespace nodeveil::bench {
namespace {

void print_growth(const std::string& name, const std::function<ToolRun(std::uint64_t)>& run_at,
                  std::uint64_t size) {
  const ToolRun small = run_at(size / 10);
  const ToolRun large = run_at(size);
  fmt::print("| {} | {:.2f} | {:.2f} | {:.1f} | {:.0f} | {:.0f} | {:.1f} |\n", name, small.seconds,
             large.seconds, large.seconds / small.seconds, small.megabytes, large.megabytes,
             large.megabytes / small.megabytes);
}

/// In another process, so that this one's memory stays out of the figures.
void write_in_format(const TemporaryFile& file, const std::string& format, std::uint64_t edges) {
  if (fork() == 0) {
    const Graph graph = generate({edges / 10, 20, 1, RandomModel::power_law});
    std::ofstream(file.path()) << graph_text(Adjacency::of(graph), format,
                                             [](Node node) { return std::to_string(node); });
    _exit(0);
  }
  wait(nullptr);
}

void growth(const Arguments& arguments) {
  const std::string part = arguments.empty() ? "" : arguments[0];
  if (part != "formats" && part != "any") throw InputError("give formats or any");
  fmt::print(
      "| | A tenth, s | All, s | Growth | A tenth, MB | All, MB | Growth "
      "|\n|---|--:|--:|--:|--:|--:|--:|\n");
  const TemporaryFile file("growth");
  const auto release = [&](const std::string& shape) {
    run_tool("generate --seed 1 " + shape + " -o", file);
    return run_tool("estimate --epsilon 1 --insecure-seed 1 --model " + part + execution_options(),
                    file);
  };
  if (part == "any") {
    print_growth(
        "`any`, 100 million edges",
        [&](std::uint64_t edges) {
          return release(fmt::format("--model power-law --degree 20 --nodes {}", edges / 10));
        },
        100000000);
  } else {
    for (const std::string& format : text_formats()) {
      print_growth(
          format,
          [&](std::uint64_t edges) {
            write_in_format(file, format, edges);
            const auto once = [&] { return run_tool("inspect", file); };
            const std::array runs{once(), once(), once()};
            return *std::ranges::min_element(runs, {}, &ToolRun::seconds);
          },
          10000000);
    }
  }
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::growth, count, words);
}
