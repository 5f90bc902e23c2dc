#include "graph/random_models.hpp"

#include <algorithm>
#include <cmath>

namespace nodeveil {
namespace {

/// Uniform on (0, 1]. The standard distributions differ between libraries, and seeds should not.
double uniform(std::mt19937_64& random) {
  return static_cast<double>((random() >> 11) + 1) * 0x1p-53;
}

/// Joins u < v with probability `chance(u, v)`, which must not rise with v. Geometric jumps at the
/// last chance seen, thinned to the current one, make the time linear in nodes plus edges.
template <class Chance>
std::vector<Edge> independent_edges(Node nodes, Chance chance, std::mt19937_64& random) {
  std::vector<Edge> edges;
  for (Node from = 0; from + 1 < nodes; ++from) {
    double bound = chance(from, from + 1);
    for (Node to = from + 1; to < nodes && bound > 0; ++to) {
      const double jump = bound < 1 ? std::log(uniform(random)) / std::log1p(-bound) : 0;
      if (jump >= nodes - to) break;
      to += static_cast<Node>(jump);
      const double actual = chance(from, to);
      if (uniform(random) * bound <= actual) edges.push_back({from, to});
      bound = actual;
    }
  }
  return edges;
}

/// The sum over u != v of min(1, scale w_u w_v), for weights in falling order.
double expected_degree_sum(const std::vector<double>& weights, double scale) {
  double total = 0;
  double uncertain_weight = 0;
  std::size_t certain = weights.size();  // The partners before this one are joined for sure.
  for (const double weight : weights) {
    while (certain > 0 && scale * weight * weights[certain - 1] < 1) {
      uncertain_weight += weights[--certain];
    }
    total += static_cast<double>(certain) + scale * weight * uncertain_weight -
             std::min(1.0, scale * weight * weight);
  }
  return total;
}

}  // namespace

std::vector<Edge> erdos_renyi_edges(Node nodes, double degree, std::mt19937_64& random) {
  return independent_edges(
      nodes, [&](Node, Node) { return degree / (nodes - 1); }, random);
}

std::vector<Edge> power_law_edges(Node nodes, double degree, double exponent,
                                  std::mt19937_64& random) {
  std::vector<double> weights(nodes);
  for (Node node = 0; node < nodes; ++node) weights[node] = std::pow(node + 1, -1 / (exponent - 1));

  // Chances are clipped at 1, so the scale that gives the average degree is found by bisection.
  double low = 0;
  double high = 1 / (weights.back() * weights.back());
  for (int step = 0; step < 200 && high - low > 1e-6 * high; ++step) {
    const double middle = (low + high) / 2;
    (expected_degree_sum(weights, middle) < degree * nodes ? low : high) = middle;
  }
  const double scale = degree > 0 ? high : 0;
  return independent_edges(
      nodes, [&](Node from, Node to) { return std::min(1.0, scale * weights[from] * weights[to]); },
      random);
}

}  // namespace nodeveil
