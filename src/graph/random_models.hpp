#pragma once

#include <random>
#include <vector>

#include "graph/adjacency.hpp"

namespace nodeveil {

/// G(n, p) with p = degree / (n - 1).
std::vector<Edge> erdos_renyi_edges(Node nodes, double degree, std::mt19937_64& random);

/// A Chung-Lu graph whose expected degrees follow a power law and average `degree`.
std::vector<Edge> power_law_edges(Node nodes, double degree, double exponent,
                                  std::mt19937_64& random);

}  // namespace nodeveil
