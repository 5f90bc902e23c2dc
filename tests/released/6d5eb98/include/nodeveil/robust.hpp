#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nodeveil/estimate.hpp"

namespace nodeveil {

struct RobustOptions {
  Model model = Model::erdos_renyi;  ///< Either random-graph model.
  double corruption = 0;             ///< The share of nodes that may be forged.
  std::optional<double> spread = std::nullopt;
  bool coarse = false;  ///< Stops after the coarse stage.
  Reserved reserved = {};
};

struct Suspect {
  std::string name;   ///< Its id in the file, or empty if the file never names it.
  double weight = 0;  ///< How far it was removed, from 0.5 to 1.
};

/// NOT private.
struct RobustEstimate {
  double edges = 0;
  double average_degree = 0;
  double density = 0;               ///< Among the nodes that are not suspects.
  std::vector<Suspect> suspects;    ///< By falling weight.
  double removed_share = 0;         ///< The sum of all nodes' weights, over n.
  bool exceeds_corruption = false;  ///< That share is more than twice `corruption`.
  Reserved reserved = {};
};

/// Throws the `InputError` that `robust` would for these values. Reads no data.
NODEVEIL_API void validate(const RobustOptions& options,
                           std::optional<std::uint64_t> nodes = std::nullopt);

/// Estimates the density of the graph before some nodes were forged. NOT private.
NODEVEIL_API RobustEstimate robust(const Graph& graph, const RobustOptions& options,
                                   const Execution& execution = {});

}  // namespace nodeveil
