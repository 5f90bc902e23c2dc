#pragma once

#include <cstdint>

#include "nodeveil/graph.hpp"

namespace nodeveil {

enum class RandomModel { erdos_renyi, power_law };

/// What the forged nodes do: join everyone, lose every edge, or move into a separate clique.
enum class Attack { none, hubs, cut_off, clique };

struct GenerateOptions {
  std::uint64_t nodes = 0;
  double degree = 0;  ///< The expected average degree before any attack.
  std::uint64_t seed = 0;
  RandomModel model = RandomModel::erdos_renyi;
  double exponent = 2.5;  ///< Of the degree distribution, for `RandomModel::power_law`.
  Attack attack = Attack::none;
  double corruption = 0;  ///< The share of nodes that are forged.
};

/// The attack rewires the graph that the same seed gives without it.
NODEVEIL_API Graph generate(const GenerateOptions& options);

}  // namespace nodeveil
