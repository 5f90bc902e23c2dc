// spectral_accuracy [GRAPHS] [RELEASES]
// The Erdos-Renyi model's median error at epsilon 1 on G(500, 0.2), in average degree, against the
// graph before the attack. The releases on one graph share their certificates.

#include <cmath>

#include "estimate/calibration.hpp"
#include "estimate/estimator.hpp"
#include "nodeveil/nodeveil.hpp"
#include "support.hpp"

namespace nodeveil::bench {
namespace {

double median_error(Attack attack, std::uint64_t graphs, std::uint64_t releases) {
  constexpr std::uint64_t nodes = 500;
  Devices devices(execution());
  std::vector<double> all_errors;
  for (std::uint64_t seed = 1; seed <= graphs; ++seed) {
    GenerateOptions options{.nodes = nodes, .degree = 0.2 * (nodes - 1), .seed = seed};
    const auto clean_edges = static_cast<double>(generate(options).edges());
    options.attack = attack;
    options.corruption = attack == Attack::none ? 0 : 0.05;
    const Graph graph = generate(options);
    Estimator estimator(devices, Adjacency::of(graph),
                        Calibration(nodes, {.model = Model::erdos_renyi}).joint(), 1);
    RandomBits random(seed);
    std::vector<double> errors;
    while (errors.size() < releases) {
      const auto edges = static_cast<double>(estimator.draw(random).count);
      errors.push_back(2 * std::abs(edges - clean_edges) / nodes);
    }
    fmt::print("  graph {}: {:.3f}\n", seed, median(errors));
    all_errors.insert(all_errors.end(), errors.begin(), errors.end());
  }
  return median(all_errors);
}

void spectral_accuracy(const Arguments& arguments) {
  const std::uint64_t graphs = count_argument(arguments, 0, 6);
  const std::uint64_t releases = count_argument(arguments, 1, 50);
  report("clean", median_error(Attack::none, graphs, releases), 0.35);
  report("5% joined to everyone", median_error(Attack::hubs, graphs, releases), 0.55);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::spectral_accuracy, count, words);
}
