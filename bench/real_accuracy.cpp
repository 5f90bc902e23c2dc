// real_accuracy FOLDER [RELEASES]
// The default model's median error at epsilon 1, on the graphs that FOLDER/errors.tsv lists.

#include <cmath>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "nodeveil/nodeveil.hpp"
#include "support.hpp"

namespace nodeveil::bench {
namespace {

void real_accuracy(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.empty() ? "" : arguments[0];
  std::ifstream table(folder / "errors.tsv");
  std::string line;
  if (!std::getline(table, line)) {
    fmt::print("skipped: give the folder that holds errors.tsv\n");
    return;
  }
  const std::uint64_t releases = count_argument(arguments, 1, 2000);
  fmt::print(
      "| graph | median error | flow, private cap | ratio | median ms |\n|---|--:|--:|--:|--:|\n");
  double log_ratios = 0;
  int graphs = 0;
  for (; std::getline(table, line); ++graphs) {
    std::string file;
    std::uint64_t nodes = 0;
    double edges = 0;
    double simulated = 0;
    double flow_private_cap = 0;
    std::istringstream(line) >> file >> nodes >> edges >> simulated >> flow_private_cap;
    ReadOptions options;
    options.nodes = nodes;
    const Graph graph = Graph::read(folder / file, options);
    std::vector<double> errors;
    std::vector<double> times;
    for (std::uint64_t seed = 0; seed < releases; ++seed) {
      times.push_back(seconds([&] {
        const Release release = estimate(graph, {1, Model::any, seed}, execution());
        errors.push_back(std::abs(static_cast<double>(release.edges) - edges));
      }));
    }
    const double ratio = median(errors) / flow_private_cap;
    fmt::print("| {} | {:.0f} | {:.0f} | {:.2f} | {:.1f} |\n", file, median(errors),
               flow_private_cap, ratio, 1000 * median(times));
    log_ratios += std::log(ratio);
  }
  report("geometric mean of the ratios", std::exp(log_ratios / graphs), 0.60);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::real_accuracy, count, words);
}
