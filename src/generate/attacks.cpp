#include "generate/attacks.hpp"

#include <algorithm>
#include <cmath>

namespace nodeveil {

void forge_nodes(std::vector<Edge>& edges, const GenerateOptions& options,
                 std::mt19937_64& random) {
  const auto nodes = static_cast<Node>(options.nodes);
  const auto forged_count = static_cast<Node>(std::lround(options.corruption * nodes));
  const Attack attack = options.attack;
  std::vector<bool> is_forged(nodes);
  std::vector<Node> forged;
  while (forged.size() < forged_count) {
    const auto node = static_cast<Node>(random() % nodes);
    if (!is_forged[node]) forged.push_back(node);
    is_forged[node] = true;
  }
  std::erase_if(edges, [&](Edge edge) { return is_forged[edge.from] || is_forged[edge.to]; });
  if (attack == Attack::cut_off) return;

  if (options.hub_degree) {
    // Each hub takes the front of a partly shuffled list of the honest nodes.
    std::vector<Node> honest;
    for (Node node = 0; node < nodes; ++node) {
      if (!is_forged[node]) honest.push_back(node);
    }
    for (const Node node : forged) {
      for (std::size_t taken = 0; taken < std::min(*options.hub_degree, honest.size()); ++taken) {
        std::swap(honest[taken], honest[taken + random() % (honest.size() - taken)]);
        edges.push_back({node, honest[taken]});
      }
    }
    return;
  }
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
