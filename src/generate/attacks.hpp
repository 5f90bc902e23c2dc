#pragma once

#include <random>
#include <vector>

#include "nodeveil/generate.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// Throws `InputError` if the attack's options do not go together.
void validate_attack(const GenerateOptions& options);

/// Replaces the edges of some nodes, chosen at random, as the options say.
void forge_nodes(std::vector<Edge>& edges, const GenerateOptions& options, std::mt19937_64& random);

/// Whether the attack's shape is a share, from 0 to 1.
bool has_share_for_shape(Attack attack);

}  // namespace nodeveil
