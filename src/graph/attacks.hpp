#pragma once

#include <random>
#include <vector>

#include "graph/adjacency.hpp"
#include "nodeveil/generate.hpp"

namespace nodeveil {

/// Replaces the edges of `forged_count` nodes, chosen at random, as the attack says.
void forge_nodes(std::vector<Edge>& edges, Node nodes, Node forged_count, Attack attack,
                 std::mt19937_64& random);

}  // namespace nodeveil
