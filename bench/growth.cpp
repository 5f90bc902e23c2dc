// growth formats [FORMAT...] | any
// How the tool's time and peak memory grow from a tenth of a large size to all of it.

#include <nlohmann/json.hpp>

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

/// Matrix Market's array spells every pair, so its graph is dense: about half of them are edges.
void write_array(std::ostream& text, std::uint64_t edges) {
  const auto nodes = static_cast<std::uint64_t>(2 * std::sqrt(static_cast<double>(edges)));
  text << "%%MatrixMarket matrix array real symmetric\n" << nodes << ' ' << nodes << '\n';
  for (std::uint64_t entry = 0; entry < nodes * (nodes + 1) / 2; ++entry) text << entry % 2 << '\n';
}

/// In another process, so that this one's memory stays out of the figures.
void write_in_format(const TemporaryFile& file, const std::string& format, std::uint64_t edges) {
  if (fork() == 0) {
    std::ofstream text(file.path());
    if (format == "array") {
      write_array(text, edges);
    } else {
      const Graph graph = generate({edges / 10, 20, 1, RandomModel::power_law});
      text << graph_text(Adjacency::of(graph), format,
                         [](Node node) { return std::to_string(node); });
    }
    text.close();
    _exit(0);
  }
  wait(nullptr);
}

void time_reading(const std::string& format) {
  const TemporaryFile file("growth." + format);
  print_growth(
      format,
      [&](std::uint64_t edges) {
        write_in_format(file, format, edges);
        const auto once = [&] { return run_tool("inspect --json", file); };
        const std::array runs{once(), once(), once()};
        if (nlohmann::json::parse(runs[0].output).at("edges").get<std::uint64_t>() < edges / 2)
          throw std::runtime_error(format + " was misread");
        return *std::ranges::min_element(runs, {}, &ToolRun::seconds);
      },
      10000000);
}

void time_release() {
  const TemporaryFile file("growth");
  print_growth(
      "`any`, 100 million edges",
      [&](std::uint64_t edges) {
        run_tool(fmt::format("generate --seed 1 --model power-law --degree 20 --nodes {} -o",
                             edges / 10),
                 file);
        return run_tool("estimate --epsilon 1 --insecure-seed 1" + execution_options(), file);
      },
      100000000);
}

void growth(const Arguments& arguments) {
  const std::string part = arguments.empty() ? "" : arguments[0];
  if (part != "formats" && part != "any") throw InputError("give formats or any");
  fmt::print(
      "| Work | Seconds at a tenth of the size | Seconds at full size | Ratio | MB at a tenth of "
      "the size | MB at full size | Ratio |\n|---|--:|--:|--:|--:|--:|--:|\n");
  if (part == "any") return time_release();
  Arguments formats(arguments.begin() + 1, arguments.end());
  if (formats.empty()) {
    formats = text_formats();
    formats.insert(formats.end(), word_list_formats().begin(), word_list_formats().end());
    formats.emplace_back("array");
  }
  for (const std::string& format : formats) time_reading(format);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::growth, count, words);
}
