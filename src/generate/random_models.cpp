#include "generate/random_models.hpp"

#include <algorithm>
#include <cmath>

namespace nodeveil {
namespace {

/// Uniform on (0, 1]. The standard distributions differ between libraries, and seeds should not.
double uniform(std::mt19937_64& random) {
  return static_cast<double>((random() >> 11) + 1) * 0x1p-53;
}

/// Joins `from` to each v from `first` to before `end` with probability `chance(v)`, which must not
/// rise. Geometric jumps at the last chance seen, thinned to the current one, skip the non-edges.
template <class Chance>
void join_range(Node from, Node first, Node end, Chance chance, std::mt19937_64& random,
                std::vector<Edge>& edges) {
  double bound = first < end ? chance(first) : 0;
  for (Node to = first; to < end && bound > 0; ++to) {
    const double jump = bound < 1 ? std::log(uniform(random)) / std::log1p(-bound) : 0;
    if (jump >= end - to) break;
    to += static_cast<Node>(jump);
    const double actual = chance(to);
    if (uniform(random) * bound <= actual) edges.push_back({from, to});
    bound = actual;
  }
}

Node block_start(Node nodes, Node blocks, Node block) {
  return static_cast<Node>(std::uint64_t{nodes} * block / blocks);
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

std::vector<Edge> block_edges(Node nodes, Node blocks,
                              const std::function<double(Node, Node)>& chance,
                              std::mt19937_64& random) {
  std::vector<Edge> edges;
  Node own = 0;
  for (Node from = 0; from < nodes; ++from) {
    if (from == block_start(nodes, blocks, own + 1)) ++own;
    for (Node other = own; other < blocks; ++other) {
      join_range(
          from, std::max(from + 1, block_start(nodes, blocks, other)),
          block_start(nodes, blocks, other + 1),
          [between = chance(own, other)](Node) { return between; }, random, edges);
    }
  }
  return edges;
}

double share_within_blocks(Node nodes, Node blocks) {
  double pairs = 0;
  for (Node block = 0; block < blocks; ++block) {
    const double size = block_start(nodes, blocks, block + 1) - block_start(nodes, blocks, block);
    pairs += size * (size - 1);
  }
  return pairs / std::max(1.0, nodes * (nodes - 1.0));
}

std::vector<Edge> erdos_renyi_edges(Node nodes, double degree, std::mt19937_64& random) {
  return block_edges(
      nodes, 1, [&](Node, Node) { return degree / (nodes - 1); }, random);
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
  std::vector<Edge> edges;
  for (Node from = 0; from < nodes; ++from) {
    const auto chance = [&](Node to) { return std::min(1.0, scale * weights[from] * weights[to]); };
    join_range(from, from + 1, nodes, chance, random, edges);
  }
  return edges;
}

}  // namespace nodeveil
