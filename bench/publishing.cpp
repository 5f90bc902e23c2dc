// publishing small|generated|models|public [RELEASES] [--data FOLDER]
// How often intervals cover, on generated graphs, under the random-graph models, and on the graphs
// of FOLDER/real. There it also gives the error of a public cap.

#include <numbers>

#include "block_graphs.hpp"
#include "tool_run.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil::bench {
namespace {

struct Outcomes {
  std::vector<double> errors;
  std::vector<double> widths;
  double covered = 0;

  void add(const Release& release, std::uint64_t truth) {
    const Interval interval = release.interval();
    errors.push_back(std::abs(static_cast<double>(release.edges) - static_cast<double>(truth)));
    widths.push_back(static_cast<double>(interval.high - interval.low));
    covered += interval.low <= truth && truth <= interval.high ? 1 : 0;
  }
  [[nodiscard]] double coverage() const {
    return 100 * covered / static_cast<double>(errors.size());
  }
  [[nodiscard]] double width() const { return median(widths) / std::max(1.0, median(errors)); }
};

Outcomes release_many(const Graph& graph, EstimateOptions options, std::uint64_t releases) {
  Outcomes outcomes;
  for (std::uint64_t seed = 0; seed < releases; ++seed) {
    options.insecure_seed = seed + std::hash<double>()(options.epsilon);
    outcomes.add(estimate(graph, options, execution()), graph.edges());
  }
  return outcomes;
}

Graph without_node_count(const Graph& graph) {
  const Adjacency& lists = Adjacency::of(graph);
  std::vector<Edge> edges;
  for (Node node = 0; node < lists.stored(); ++node) {
    for (const Node other : lists.neighbours(node)) {
      if (other < node) edges.push_back({other, node});
    }
  }
  return Graph::from_edges(edges);
}

using Graphs = std::vector<std::pair<std::string, Graph>>;

void print_coverage(const Graphs& graphs, std::uint64_t releases) {
  fmt::print(
      "| Graph | Covered, ε from 0.25 to 4 | At the worst ε | Most width over median error | "
      "Median "
      "error at ε = 1 | Most error over Laplace's, from εn = 15 | Covered at the worst ε, with no "
      "public n |\n|---|--:|--:|--:|--:|--:|--:|\n");
  double overall = 0;
  std::vector<double> all_widths;
  for (const auto& [name, graph] : graphs) {
    std::vector<Outcomes> found;
    double covered = 0;
    std::vector<double> widths;
    const auto nodes = static_cast<double>(graph.nodes());
    double over_laplace = 0;
    const Graph uncounted = without_node_count(graph);
    double least_uncounted = 100;
    for (const double epsilon : {0.25, 1.0, 4.0}) {
      least_uncounted =
          std::min(least_uncounted, release_many(uncounted, {epsilon}, releases).coverage());
      covered += found.emplace_back(release_many(graph, {epsilon}, releases)).coverage() / 3;
      widths.push_back(found.back().width());
      if (epsilon * nodes < 15) continue;
      over_laplace = std::max(
          over_laplace, median(found.back().errors) * epsilon / (std::numbers::ln2 * (nodes - 1)));
    }
    fmt::print("| {} | {:.0f}% | {:.0f}% | {:.1f} | {:.0f} | {:.2f} | {:.0f}% |\n", name, covered,
               std::ranges::min(found, {}, &Outcomes::coverage).coverage(),
               std::ranges::max(widths), median(found[1].errors), over_laplace, least_uncounted);
    overall += covered / static_cast<double>(graphs.size());
    all_widths.push_back(std::ranges::max(widths));
  }
  fmt::print("| All | {:.1f}% | | {:.1f} | | | |\n", overall, std::ranges::max(all_widths));
}

void print_models(std::uint64_t releases) {
  fmt::print("| Model | Algorithm | Covered | Width over median error |\n|---|---|--:|--:|\n");
  for (const Model model : {Model::inhomogeneous, Model::erdos_renyi}) {
    for (const Algorithm algorithm : {Algorithm::joint, Algorithm::two_stage}) {
      const bool blocks = model == Model::inhomogeneous;
      Outcomes outcomes;
      for (std::uint64_t seed = 0; seed < releases; ++seed) {
        const Graph graph =
            generate({1000, 20, seed, blocks ? RandomModel::blocks : RandomModel::erdos_renyi});
        const double epsilon = std::array{0.5, 1.0, 2.0}.at(seed % 3);
        outcomes.add(estimate(graph,
                              {epsilon, model, seed, blocks ? std::optional(1.5) : std::nullopt,
                               std::nullopt, algorithm},
                              execution()),
                     graph.edges());
      }
      fmt::print("| {} | {} | {:.0f}% | {:.1f} |\n", name_in(model_names(), model),
                 name_in(algorithm_names(), algorithm), outcomes.coverage(), outcomes.width());
    }
  }
}

/// The cap is chosen with the graph in hand, as the table's was, so this is no private release.
void print_best_caps(const std::filesystem::path& folder) {
  fmt::print(
      "\n| Graph | Best cap | Median error at ε = 1 | Over flow_best_cap |\n|---|--:|--:|--:|\n");
  for (const Arguments& row : table_of(folder / "errors.tsv")) {
    const Graph graph = Graph::read(folder / row[0], {.nodes = std::stoul(row[1])});
    std::pair<double, std::uint64_t> best{HUGE_VAL, 0};
    for (std::uint64_t cap = graph.max_degree(); 4 * cap > graph.max_degree();
         cap -= 1 + cap / 20) {
      const auto lost = static_cast<double>(
          graph.edges() - estimate(graph, EstimateOptions{1e9}.set_cap(cap)).edges);
      // The median size of Laplace noise about a bias.
      const auto scale = static_cast<double>(cap);
      best = std::min(best, {scale * std::log(2 * std::cosh(lost / scale)), cap});
    }
    const double error =
        median(release_many(graph, EstimateOptions{1}.set_cap(best.second), 10000).errors);
    fmt::print("| {} | {} | {:.0f} | {:.2f} |\n", row[0], best.second, error,
               error / std::stod(row.back()));
  }
}

void publishing(const Arguments& arguments) {
  const std::string part = arguments.empty() ? "" : arguments[0];
  if (part == "models") return print_models(count_argument(arguments, 1, 300));

  const std::uint64_t releases = count_argument(arguments, 1, 200);
  Graphs graphs;
  if (part == "small") {
    for (const Family& family : families()) {
      if (family.nodes <= 300)
        graphs.emplace_back(family.name(),
                            block_graph(family, first_unseen_seed + graphs.size()).graph);
    }
    return print_coverage(graphs, releases);
  }
  if (part == "generated") {
    for (const Family& family : families()) {
      if (family.nodes > 300)
        graphs.emplace_back(family.name(),
                            block_graph(family, first_unseen_seed + graphs.size()).graph);
    }
    for (const double exponent : {2.3, 2.6, 3.0})
      graphs.emplace_back(fmt::format("Power law {}", exponent),
                          generate({5000, 10, 1, RandomModel::power_law, exponent}));
    graphs.emplace_back("G(5000, 0.002)", generate({5000, 10, 1}));
    return print_coverage(graphs, releases);
  }
  if (part != "public" || data_folder().empty())
    throw InputError("give small, generated, models, or public with --data");
  const std::filesystem::path folder = data_folder();
  for (const Arguments& row : table_of(folder / "real/MANIFEST.tsv"))
    graphs.emplace_back(row[0],
                        Graph::read(folder / "real" / row[0], {.nodes = std::stoul(row[2])}));
  print_coverage(graphs, releases);
  print_best_caps(folder / "real");
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::publishing, count, words);
}
