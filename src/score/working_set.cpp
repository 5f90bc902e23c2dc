#include "score/working_set.hpp"

#include <numeric>

namespace nodeveil {

DegreeRanking::DegreeRanking(const Adjacency& graph) : graph_(graph), ranks_(graph.stored()) {
  // A counting sort, keyed by how far each degree is below the largest.
  std::vector<Node> starts(std::size_t{graph.max_degree()} + 2);
  const auto key = [&](Node node) { return graph.max_degree() - graph.degree(node); };
  for (Node node = 0; node < graph.stored(); ++node) ++starts[key(node) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  nodes_.resize(starts[graph.max_degree()]);
  for (Node node = 0; node < graph.stored(); ++node) {
    ranks_[node] = starts[key(node)]++;
    if (graph.degree(node) > 0) nodes_[ranks_[node]] = node;
  }
}

WorkingSet::WorkingSet(const DegreeRanking& node_ranking, Node node_count)
    : ranking(node_ranking), size(node_count), outside_edges(ranking.graph().edges()) {
  for (Node rank = 0; rank < size; ++rank) links.push_back({rank, size, 0});
  for (Node rank = 0; rank < size; ++rank) {
    for (const Node neighbour : ranking.graph().neighbours(ranking.node(rank))) {
      const Node other = ranking.rank(neighbour);
      if (other >= size) ++links[rank].count;
      if (other < rank) links.push_back({rank, other, 1});
    }
  }
  for (const Link link : links) outside_edges -= link.count;
}

}  // namespace nodeveil
