#include "trusted/certify/cap/working_set.hpp"

#include <algorithm>
#include <numeric>

#include "trusted/certify/bounded_sum.hpp"

namespace nodeveil {

DegreeRanking::DegreeRanking(const Adjacency& graph) : graph_(graph) {
  // A counting sort, keyed by how far each degree is below the largest.
  std::vector<Node> starts(std::size_t{graph.max_degree()} + 2);
  const auto key = [&](Node node) { return graph.max_degree() - graph.degree(node); };
  for (Node node = 0; node < graph.stored(); ++node) ++starts[key(node) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  nodes_.resize(starts[graph.max_degree()]);
  for (Node node = 0; node < graph.stored(); ++node) {
    if (graph.degree(node) > 0) nodes_[starts[key(node)]++] = node;
  }
}

WorkingSet::Parts::Parts(const DegreeRanking& ranking, std::span<const Node> nodes)
    : outside_edges(ranking.graph().edges()) {
  std::vector<bool> taken(ranking.graph().stored());
  for (const Node node : nodes) {
    if (node >= taken.size() || taken[node] || ranking.graph().degree(node) == 0) continue;
    taken[node] = true;
    members.push_back(node);
  }
  const auto size = static_cast<Node>(members.size());
  places.assign(taken.size(), size);
  for (Node place = 0; place < size; ++place) {
    places[members[place]] = place;
    links.push_back({place, size, 0});
  }
  for (Node place = 0; place < size; ++place) {
    for (const Node neighbour : ranking.graph().neighbours(members[place])) {
      const Node other = places[neighbour];
      if (other == size) ++links[place].count;
      if (other < place) links.push_back({place, other, 1});
    }
  }
  for (const Link link : links) outside_edges -= link.count;
  const std::span<const Node> ranked = ranking.nodes();
  const auto top =
      std::find_if(ranked.begin(), ranked.end(), [&](Node v) { return places[v] == size; });
  if (top != ranked.end()) top_outside_degree = ranking.graph().degree(*top);
}

std::vector<NodeLoad> WorkingSet::overloaded(const std::vector<double>& by_link, double elsewhere,
                                             double limit) const {
  // A load is `elsewhere` on each edge, plus a premium at most once for each member.
  BoundedSum premiums;
  double top_premium = 0;
  for (Node place = 0; place < size; ++place) {
    const double premium = std::max(0.0, by_link[place] - elsewhere);
    premiums.add(premium);
    top_premium = std::max(top_premium, premium);
  }
  const double rounding = elsewhere == 1 && top_premium == 0 ? 1 : rounded_up;  // Counts are exact.

  std::vector<NodeLoad> found;
  for (const Node node : ranking.nodes()) {
    const double degree = ranking.graph().degree(node);
    const double most = degree * elsewhere + std::min(premiums.high(), degree * top_premium);
    if (most * rounding <= limit) break;  // Degrees only fall from here.
    if (places[node] != size) continue;
    double load = 0;
    for (const Node other : ranking.graph().neighbours(node)) {
      load += places[other] < size ? by_link[places[other]] : elsewhere;
    }
    load *= 1 + degree * 0x1p-51;  // Each addition rounds by at most 2^-53 of the total.
    if (load > limit) found.push_back({node, load});
  }
  return found;
}

}  // namespace nodeveil
