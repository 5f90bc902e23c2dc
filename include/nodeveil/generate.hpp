#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "nodeveil/graph.hpp"

namespace nodeveil {

enum class RandomModel { erdos_renyi, power_law, blocks, matrix };

/// What the forged nodes do. Below, d is the average degree, and x is the attack's shape.
enum class Attack {
  none,
  hubs,         ///< Join everyone, or `hub_degree` honest nodes.
  cut_off,      ///< Lose every edge.
  clique,       ///< Move into a separate clique.
  near_clique,  ///< The same, with a share x of its pairs joined. By default x is 0.9.
  block,        ///< The same, but keep a tenth of their other edges. By default x is 0.5.
  island,       ///< Move a share x of their edges inside. By default x is 0.5.
  cliques,      ///< Move into separate cliques of x d nodes. By default x is 1.
  log_normal,   ///< Each join d exp(x Z) honest nodes, for a normal Z. By default x is 1.
  aimed,        ///< All join the same x d honest nodes. By default x is 1.
};

struct GenerateOptions {
  std::uint64_t nodes = 0;
  double degree = 0;  ///< The expected average degree before any attack.
  std::uint64_t seed = 0;
  RandomModel model = RandomModel::erdos_renyi;
  double exponent = 2.5;  ///< Of the degree distribution, for `RandomModel::power_law`.
  Attack attack = Attack::none;
  double corruption = 0;  ///< The share of nodes that are forged.
  /// How many nodes the hubs of `Attack::hubs` each join, at random. Everyone, if not given.
  std::optional<std::uint64_t> hub_degree = std::nullopt;
  /// For `RandomModel::blocks`: how many equal blocks, and how many times as likely an edge is
  /// within one as across two.
  std::uint64_t blocks = 2;
  double ratio = 3;
  /// For `RandomModel::matrix`: symmetric edge probabilities between equal blocks, which are single
  /// nodes if there are `nodes` rows. They replace `degree`.
  std::vector<std::vector<double>> probabilities = {};
  Reserved reserved = {};

  /// The x of an `Attack` that has one.
  NODEVEIL_API GenerateOptions& set_attack_shape(double shape);
};

/// Reads rows of numbers, separated by commas or blanks, for `GenerateOptions::probabilities`.
NODEVEIL_API std::vector<std::vector<double>> read_probabilities(const std::string& path);

/// The attack rewires the graph that the same seed gives without it.
NODEVEIL_API Graph generate(const GenerateOptions& options);

}  // namespace nodeveil
