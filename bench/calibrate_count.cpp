// calibrate_count prior | draws [RELEASES]
// The default count's constants, on generated graphs alone. `prior` compares powers of the prior on
// small graphs. `draws` prints releases as CSV, from which fit_intervals.py finds the intervals.

#include <mutex>

#include "block_graphs.hpp"
#include "score_surface.hpp"
#include "trusted/release/count.hpp"

namespace nodeveil::bench {
namespace {

/// Caps a tenth apart up to n - 1. Those above `partial` n give their prior to the last.
Domain domain_with(std::uint64_t nodes, double power, double partial) {
  Domain domain = any_graph_domain(max_nodes, 1);
  const auto top = static_cast<double>(nodes - 1);
  domain.parameters.erase(std::ranges::lower_bound(domain.parameters, top) + 1,
                          domain.parameters.end());
  domain.parameters.back() = top;
  domain.strata.clear();
  double passed_on = 0;
  for (const double cap : domain.parameters) {
    const bool is_kept = cap <= partial * top || cap == top;
    passed_on += std::pow(cap, -power);
    domain.strata.push_back({0, nodes * static_cast<std::uint64_t>(cap) / 2,
                             is_kept ? std::exchange(passed_on, 0) : 0});
  }
  return domain;
}

void compare_priors() {
  std::vector<Graph> graphs;
  for (const std::uint64_t nodes : {35U, 100U}) {
    const auto order = static_cast<double>(nodes);
    for (const double degree : {5.0, order / 5, order / 2, 0.8 * order, 1.5 * order}) {
      for (const Degrees degrees : {Degrees::even, Degrees::skewed})
        graphs.push_back(block_graph({nodes, 3, degree, degrees}, graphs.size()).graph);
    }
  }
  std::vector<std::optional<ScoreSurface>> surfaces(graphs.size());
  for_each_case(graphs.size(), [&](std::size_t index, const Execution& serial) {
    const Graph& graph = graphs[index];
    surfaces[index].emplace(graph, domain_with(graph.nodes(), 1, 1),
                            static_cast<double>(graph.edges()), 200, serial);
  });
  constexpr std::array powers{0.5, 1.0, 1.5, 2.0, 2.5};
  fmt::print("The median error over that of Laplace noise, as geometric mean/worst\n{:>9}{:>11}\n",
             "epsilon n", fmt::join(powers, ""));
  for (const double partial : {1.0, 0.7, 0.5, 0.4}) {
    fmt::print("with no cap between {} n and n - 1\n", partial);
    for (const double size : {15, 25, 40, 60, 100, 200, 400}) {
      fmt::print("{:>9}", size);
      for (const double power : powers) {
        std::vector<double> ratios;
        for (std::size_t index = 0; index < graphs.size(); ++index) {
          const Graph& graph = graphs[index];
          const auto nodes = static_cast<double>(graph.nodes());
          const double epsilon = size / nodes;
          const double error = surfaces[index]->error(domain_with(graph.nodes(), power, partial),
                                                      epsilon, static_cast<double>(graph.edges()));
          ratios.push_back(error / (std::log(2) * (nodes - 1) / epsilon));
        }
        fmt::print("{:6.2f}/{:4.2f}", geometric_mean(ratios), std::ranges::max(ratios));
      }
      fmt::print("\n");
    }
  }
}

void print_draws(std::uint64_t releases) {
  std::vector<Graph> graphs;
  for (const Family& family : families())
    graphs.push_back(block_graph(family, graphs.size()).graph);
  for (const double exponent : {2.3, 2.6, 3.0})
    graphs.push_back(generate({4000, 10, graphs.size(), RandomModel::power_law, exponent}));
  graphs.push_back(generate({4000, 10, graphs.size()}));
  graphs.push_back(generate({2000, 100, graphs.size()}));
  graphs.push_back(block_graph({30, 2, 5, Degrees::skewed}, graphs.size()).graph);
  fmt::print("graph,nodes,epsilon,truth,edges,cap\n");
  std::mutex printing;
  for_each_case(graphs.size(), [&](std::size_t index, const Execution& serial) {
    const Graph& graph = graphs[index];
    Devices devices(serial);
    Solvers solvers(devices);
    RandomBits random(index);
    for (const double epsilon : {0.25, 1.0, 4.0}) {
      for (const std::uint64_t nodes : {graph.nodes(), max_nodes}) {
        const CountPlan plan{nodes, {epsilon}};
        Estimator estimator(solvers, Adjacency::of(graph), plan.domain(), plan.budget, random);
        for (std::uint64_t left = releases; left > 0; --left) {
          const Candidate drawn = estimator.draw(random);
          const std::scoped_lock lock(printing);
          fmt::print("{},{},{},{},{},{}\n", index, nodes == max_nodes ? 0 : nodes, epsilon,
                     graph.edges(), drawn.count, estimator.domain().parameters[drawn.stratum]);
        }
      }
    }
  });
}

void calibrate_count(const Arguments& arguments) {
  const std::string part = arguments.empty() ? "" : arguments[0];
  if (part == "prior") return compare_priors();
  if (part != "draws") throw InputError("give prior or draws");
  print_draws(count_argument(arguments, 1, 100));
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::calibrate_count, count, words);
}
