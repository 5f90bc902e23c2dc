// Take the testers' shares to be equal, and a node whose degree is a tolerances from the expected
// one. A tester gains 2 |a| - 1 by dropping it, which costs the remover a quarter of that. Removing
// it costs a half, and so pays from |a| = 3/2. The testers earn alike where the kept nodes' pulls
// add up to 0: a node pulls by a, less half of that gain.

#include "search/spectral/degree_guess.hpp"

#include <algorithm>
#include <cmath>

namespace nodeveil {

DegreeGuess guess_from_degrees(const Adjacency& graph,
                               const std::function<double(double edges)>& tolerance_at) {
  const auto nodes = static_cast<double>(graph.nodes());
  std::vector<Node> degrees(graph.nodes());
  for (Node node = 0; node < graph.stored(); ++node) degrees[node] = graph.degree(node);
  std::vector<Node> sorted = degrees;
  std::ranges::nth_element(sorted, sorted.begin() + std::ssize(sorted) / 2);
  const double median = sorted[sorted.size() / 2];
  const double removed_from = 1.5 * tolerance_at(median * nodes / 2);
  const auto is_kept = [&](Node degree) { return std::abs(degree - median) <= removed_from; };

  // The degrees among the kept nodes.
  std::vector<Node> inside = degrees;
  for (Node node = 0; node < graph.stored(); ++node) {
    if (is_kept(degrees[node])) continue;
    for (const Node other : graph.neighbours(node)) --inside[other];
  }
  double kept = 0;
  double ends = 0;
  for (std::size_t node = 0; node < degrees.size(); ++node) {
    kept += is_kept(degrees[node]) ? 1 : 0;
    ends += is_kept(degrees[node]) ? inside[node] : 0;
  }
  const double mean = ends / kept;
  const double scale_to_edges = nodes * nodes / (2 * kept);
  const double tolerance = tolerance_at(mean * scale_to_edges);
  double pull = 0;
  double score = 0;
  for (std::size_t node = 0; node < degrees.size(); ++node) {
    if (!is_kept(degrees[node])) continue;
    const double excess = (inside[node] - mean) / tolerance;
    const double gain = std::max(2 * std::abs(excess) - 1, 0.0);
    pull += excess - std::copysign(gain, excess) / 2;
    score += gain / 4;
  }
  return {(mean + tolerance * pull / kept) * scale_to_edges, score};
}

}  // namespace nodeveil
