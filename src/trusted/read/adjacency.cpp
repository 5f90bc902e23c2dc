#include "trusted/read/adjacency.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "trusted/refusal.hpp"

namespace nodeveil {

Adjacency::Adjacency(std::uint64_t nodes, std::vector<std::uint64_t> starts,
                     std::vector<Node> neighbours)
    : nodes_(nodes), starts_(std::move(starts)), neighbours_(std::move(neighbours)) {
  for (Node node = 0; node < stored(); ++node) max_degree_ = std::max(max_degree_, degree(node));
}

void validate_node_count(std::uint64_t nodes) {
  if (nodes < 1 || nodes > max_nodes) {
    throw OptionError("the node count must be from 1 to " + std::to_string(max_nodes) + ", not " +
                      std::to_string(nodes));
  }
}

}  // namespace nodeveil
