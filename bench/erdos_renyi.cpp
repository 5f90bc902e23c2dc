// erdos_renyi clean|forged|million|million-forged|sweep [RELEASES] [ROW...]
// The error, time and memory of the tool's releases under `erdos-renyi` at epsilon 1. Each release
// is on a new graph. Its time is over that of `inspect` on the same file, and its error is against
// the graph before the attack.

#include <Eigen/SparseCore>
#include <nlohmann/json.hpp>

#include "attack_cases.hpp"
#include "search/spectral/spectral_game.hpp"
#include "tool_run.hpp"

namespace nodeveil::bench {
namespace {

struct Row {
  std::string name;
  std::uint64_t nodes = 0;
  double degree = 50;
  double corruption = 0;
  std::string attack = {};  ///< Options of `generate`.
};

void measure(const Row& row, std::uint64_t releases) {
  const TemporaryFile file("graph");
  const std::string forged =
      row.corruption > 0 ? fmt::format(" --corruption {}", row.corruption) : "";
  const auto edges_of = [](const ToolRun& run) {
    return nlohmann::json::parse(run.output).at("edges").get<double>();
  };
  std::vector<double> errors;
  std::vector<double> times;
  std::vector<double> ratios;
  double memory = 0;
  for (std::uint64_t seed = 1; seed <= releases; ++seed) {
    const std::string clean = fmt::format("generate --json --nodes {} --degree {} --seed {}",
                                          row.nodes, row.degree, seed);
    const double truth = edges_of(run_tool(clean + " -o", file));
    if (row.corruption > 0) run_tool(fmt::format("{} {}{} -o", clean, row.attack, forged), file);
    const ToolRun reading = run_tool("inspect --json", file);
    const ToolRun release = run_tool(
        fmt::format("estimate --json --epsilon 1 --model erdos-renyi --insecure-seed {}{}{}", seed,
                    forged, execution_options()),
        file);
    errors.push_back(std::abs(edges_of(release) - truth));
    times.push_back(release.seconds);
    ratios.push_back(release.seconds / reading.seconds);
    const double allowance = 48 * edges_of(reading) + 2500 * static_cast<double>(row.nodes) + 64e6;
    memory = std::max(memory, release.megabytes * 1e6 / allowance);
  }
  fmt::print("| {} | {} | {} | {:.0f} | {:.3f}% | {:.2f} | {:.1f} | {:.0f} | {:.2f} |\n", row.name,
             row.nodes, releases, median(errors),
             200 * median(errors) / (row.degree * static_cast<double>(row.nodes)), median(times),
             std::ranges::max(times), median(ratios), memory);
}

std::vector<Row> rows_of(const std::string& part) {
  if (part == "clean") {
    return {
        {"clean", 1000}, {"clean", 4000}, {"clean", 10000}, {"clean", 16000}, {"clean", 100000}};
  }
  if (part == "forged")
    return {{"1% forged to degree 500", 100000, 50, 0.01, "--attack hubs --hub-degree 500"}};
  if (part == "million")
    return {{"clean, degree 20", 100000, 20}, {"clean, degree 20", 1000000, 20}};
  if (part == "million-forged")
    return {{"degree 20, 1% forged to 200", 1000000, 20, 0.01, "--attack hubs --hub-degree 200"}};
  throw InputError("give clean, forged, million, million-forged or sweep");
}

/// Sweeps 21 to 56, beside Eigen's product of the graph with as many columns of floats as a node
/// has. The three take turns, so that a busy machine slows them alike.
void time_sweeps(const std::string& name, const GenerateOptions& options) {
  const Graph graph = generate(options);
  const Adjacency& lists = Adjacency::of(graph);
  std::vector<Eigen::Triplet<float>> entries;
  for (Node node = 0; node < lists.stored(); ++node) {
    for (const Node other : lists.neighbours(node)) entries.emplace_back(node, other, 1);
  }
  const auto order = static_cast<Eigen::Index>(graph.nodes());
  Eigen::SparseMatrix<float, Eigen::RowMajor> matrix(order, order);
  matrix.setFromTriplets(entries.begin(), entries.end());
  constexpr int columns = players * least_rank;
  using Block = Eigen::Matrix<float, Eigen::Dynamic, columns, Eigen::RowMajor>;
  const Block block = Block::Random(order, columns);
  Block product(order, columns);

  const double edges = options.degree * static_cast<double>(options.nodes) / 2;
  const Domain domain =
      AttackCase{Model::erdos_renyi, options.nodes, options.degree, "hubs", options.corruption}
          .domain();
  std::vector<SpectralGame> games;
  for (const int threads : {1, 2}) {
    games.emplace_back(
        std::make_shared<FactorDevice>(Devices({threads, Device::cpu}).cpu(), sparse_graph(lists)),
        SpectralQuery{domain.parameters[domain.stratum_of(static_cast<std::uint64_t>(edges))],
                      edges});
    games.back().aim_at(1);  // As a release does at first.
    games.back().play(20);
  }
  constexpr int batch = 4;
  std::vector<double> sweeps;
  std::vector<double> ratios;
  std::vector<double> gains;
  for (int turn = 0; turn < 9; ++turn) {
    const double products = seconds([&] {
      for (int done = 0; done < batch; ++done) product.noalias() = matrix * block;
    });
    const double taken = seconds([&] { games[0].play(batch); });
    sweeps.push_back(taken / batch);
    ratios.push_back(taken / products);
    gains.push_back(taken / seconds([&] { games[1].play(batch); }));
  }
  fmt::print("| {} | {:.1f} | {:.2f} | {:.2f} |\n", name,
             1e9 * median(sweeps) / static_cast<double>(entries.size()), median(ratios),
             median(gains));
}

void erdos_renyi(const Arguments& arguments) {
  const std::string part = arguments.empty() ? "" : arguments[0];
  if (part == "sweep") {
    fmt::print(
        "| 100,000 nodes of degree 50 | Nanoseconds an entry | Over Eigen's product | Two threads' "
        "gain |\n|---|--:|--:|--:|\n");
    GenerateOptions options{.nodes = 100000, .degree = 50, .seed = 1};
    time_sweeps("clean", options);
    options.attack = Attack::hubs;
    options.corruption = 0.01;
    options.hub_degree = 500;
    time_sweeps("1% forged to degree 500", options);
    options.corruption = 0.05;
    options.hub_degree = 81;
    return time_sweeps("5% forged by stealth", options);
  }
  const std::vector<Row> rows = rows_of(part);
  fmt::print(
      "| Graph | Nodes | Releases | Median error | As a share | Median seconds | Slowest | Times "
      "reading | Peak memory over the formula |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  for (const Row& row : rows) {
    if (arguments.size() > 2 && std::ranges::count(arguments, row.name) == 0) continue;
    const std::uint64_t usual =
        row.nodes >= 1000000 ? 3 : (row.nodes >= 100000 && row.corruption > 0 ? 5 : 20);
    measure(row, count_argument(arguments, 1, usual));
  }
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::erdos_renyi, count, words);
}
