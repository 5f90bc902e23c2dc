#include "graph/attacks.hpp"

namespace nodeveil {

void forge_nodes(std::vector<Edge>& edges, Node nodes, Node forged_count, Attack attack,
                 std::mt19937_64& random) {
  std::vector<bool> is_forged(nodes);
  std::vector<Node> forged;
  while (forged.size() < forged_count) {
    const auto node = static_cast<Node>(random() % nodes);
    if (!is_forged[node]) forged.push_back(node);
    is_forged[node] = true;
  }
  std::erase_if(edges, [&](Edge edge) { return is_forged[edge.from] || is_forged[edge.to]; });
  if (attack == Attack::cut_off) return;

  for (const Node node : forged) {
    for (const Node other : forged) {
      if (other < node) edges.push_back({node, other});
    }
    if (attack != Attack::hubs) continue;
    for (Node other = 0; other < nodes; ++other) {
      if (!is_forged[other]) edges.push_back({node, other});
    }
  }
}

}  // namespace nodeveil
