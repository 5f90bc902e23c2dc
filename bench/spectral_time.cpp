// spectral_time [RELEASES] [NODES]
// The median time of an Erdos-Renyi release at epsilon 1 on G(n, 0.2), each on a new graph, in
// full eigendecompositions of order n. Both may use every core.

#include <lapacke.h>

#include <random>

#include "nodeveil/nodeveil.hpp"
#include "support.hpp"

namespace nodeveil::bench {
namespace {

double eigendecomposition_seconds(std::uint64_t order, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<double> matrix(order * order);
  for (double& entry : matrix) entry = std::uniform_real_distribution<double>(-1, 1)(random);
  std::vector<double> values(order);
  const auto n = static_cast<lapack_int>(order);
  return seconds([&] {
    if (LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', n, matrix.data(), n, values.data()) != 0) {
      throw std::runtime_error("dsyevd failed");
    }
  });
}

double median_cost(Attack attack, std::uint64_t releases, std::uint64_t nodes) {
  std::vector<double> release_times;
  std::vector<double> unit_times;
  for (std::uint64_t seed = 1; seed <= releases; ++seed) {
    const Graph graph = generate({.nodes = nodes,
                                  .degree = 0.2 * static_cast<double>(nodes - 1),
                                  .seed = seed,
                                  .attack = attack,
                                  .corruption = attack == Attack::none ? 0 : 0.05});
    unit_times.push_back(eigendecomposition_seconds(nodes, seed));
    release_times.push_back(seconds([&] {
      estimate(graph, {1, Model::erdos_renyi, seed}, execution());
    }));
  }
  fmt::print("  release {:.2f} s (slowest {:.2f} s), eigendecomposition {:.3f} s\n",
             median(release_times), *std::max_element(release_times.begin(), release_times.end()),
             median(unit_times));
  return median(release_times) / median(unit_times);
}

void spectral_time(const Arguments& arguments) {
  const std::uint64_t releases = count_argument(arguments, 0, 7);
  const std::uint64_t nodes = count_argument(arguments, 1, 1000);
  report("clean", median_cost(Attack::none, releases, nodes), 100);
  report("5% joined to everyone", median_cost(Attack::hubs, releases, nodes), 500);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::spectral_time, count, words);
}
