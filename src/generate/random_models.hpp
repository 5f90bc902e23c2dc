#pragma once

#include <functional>
#include <random>
#include <vector>

#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// G(n, p) with p = degree / (n - 1).
std::vector<Edge> erdos_renyi_edges(Node nodes, double degree, std::mt19937_64& random);

/// A Chung-Lu graph whose expected degrees follow a power law and average `degree`.
std::vector<Edge> power_law_edges(Node nodes, double degree, double exponent,
                                  std::mt19937_64& random);

/// Blocks of consecutive nodes, as equal as can be, with `chance(a, b)` between blocks a <= b.
std::vector<Edge> block_edges(Node nodes, Node blocks,
                              const std::function<double(Node, Node)>& chance,
                              std::mt19937_64& random);

/// The share of node pairs that lie within a block.
double share_within_blocks(Node nodes, Node blocks);

}  // namespace nodeveil
