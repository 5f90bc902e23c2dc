// forged_nodes [GRAPHS]
// Every estimator's median relative error against the graph before the attack, with epsilon 2 for
// the private ones. Each release is on a new graph.

#include <cmath>
#include <map>

#include "nodeveil/nodeveil.hpp"
#include "support.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil::bench {
namespace {

struct Setting {
  std::string name;
  GenerateOptions graph;
  RobustOptions model;
  std::vector<std::string> estimators;
};

void measure(const Setting& setting, std::uint64_t graphs) {
  const std::map<std::string, Algorithm> algorithms{{"joint", Algorithm::joint},
                                                    {"two-stage", Algorithm::two_stage},
                                                    {"coarse", Algorithm::coarse}};
  std::map<std::string, std::vector<double>> errors;
  std::map<std::string, std::vector<double>> times;
  double suspects = 0;
  double caught = 0;
  for (std::uint64_t seed = 1; seed <= graphs; ++seed) {
    GenerateOptions options = setting.graph;
    options.seed = seed;
    const Graph graph = generate(options);
    options.attack = Attack::none;
    options.corruption = 0;
    options.hub_degree.reset();
    const auto clean_edges = static_cast<double>(generate(options).edges());
    const auto edges_by = [&](const std::string& estimator) {
      if (algorithms.contains(estimator)) {
        const EstimateOptions release{2,
                                      setting.model.model,
                                      seed,
                                      setting.model.spread,
                                      setting.model.corruption,
                                      algorithms.at(estimator)};
        return static_cast<double>(estimate(graph, release, execution()).edges);
      }
      const RobustEstimate result = robust(graph, setting.model, execution());
      for (const Suspect& suspect : result.suspects) {
        // Only a forged node has the largest degree.
        const auto node = static_cast<Node>(std::stoul(suspect.name));
        caught += Adjacency::of(graph).degree(node) == graph.max_degree() ? 1 : 0;
        suspects += 1;
      }
      return result.edges;
    };
    for (const std::string& estimator : setting.estimators) {
      times[estimator].push_back(seconds([&] {
        errors[estimator].push_back(100 * std::abs(edges_by(estimator) / clean_edges - 1));
      }));
    }
  }
  fmt::print("{}\n", setting.name);
  for (const std::string& estimator : setting.estimators) {
    report(fmt::format("  {} ({:.2f} s), error in %", estimator, median(times[estimator])),
           median(errors[estimator]));
  }
  const double forged =
      std::round(setting.graph.corruption * static_cast<double>(setting.graph.nodes)) *
      static_cast<double>(graphs);
  if (setting.graph.hub_degree) return;
  report("  forged nodes that are not suspects, in %", 100 * (1 - caught / forged));
  report("  suspects that are not forged, in %", 100 * (1 - caught / suspects));
}

void forged_nodes(const Arguments& arguments) {
  const std::uint64_t graphs = count_argument(arguments, 0, 21);
  measure({"1,000 nodes in two blocks, 5% joined to everyone",
           {.nodes = 1000,
            .model = RandomModel::matrix,
            .attack = Attack::hubs,
            .corruption = 0.05,
            .probabilities = {{0.03, 0.01}, {0.01, 0.03}}},
           {Model::inhomogeneous, 0.05, 1.5},
           {"robust", "joint", "two-stage", "coarse"}},
          10 * graphs);
  measure({"G(400, 0.2), 5% joined to everyone",
           {.nodes = 400, .degree = 0.2 * 399, .attack = Attack::hubs, .corruption = 0.05},
           {Model::erdos_renyi, 0.05},
           {"robust", "joint", "two-stage", "coarse"}},
          graphs);
  measure({"100,000 nodes of average degree 5, 1% forged to degree 1,000",
           {.nodes = 100000,
            .degree = 5,
            .attack = Attack::hubs,
            .corruption = 0.01,
            .hub_degree = 1000},
           {Model::erdos_renyi, 0.01, std::nullopt, true},
           {"robust", "coarse"}},
          (graphs + 6) / 7);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::forged_nodes, count, words);
}
