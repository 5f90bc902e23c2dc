#pragma once

#include <cstdint>
#include <optional>

#include "nodeveil/execution.hpp"
#include "nodeveil/graph.hpp"

namespace nodeveil {

/// The model affects accuracy only: every model is private on every graph.
enum class Model { any, erdos_renyi };

struct EstimateOptions {
  double epsilon = 0;  ///< The whole privacy cost of the release. It has no default.
  Model model = Model::any;
  /// Replaces the operating system's randomness. The result is then NOT private.
  std::optional<std::uint64_t> insecure_seed;
};

/// One draw and the public parameters. All of it may be published if `is_private`.
struct Release {
  std::uint64_t edges = 0;
  double average_degree = 0;
  double density = 0;
  std::optional<std::uint64_t> cap;  ///< The degree cap drawn with the count, for `Model::any`.
  std::uint64_t nodes = 0;
  double epsilon = 0;
  Model model = Model::any;
  bool is_private = false;
};

/// Throws the `InputError` that `estimate` would for these public values. Reads no data.
NODEVEIL_API void validate(const EstimateOptions& options,
                           std::optional<std::uint64_t> nodes = std::nullopt);

/// Releases the edge count under pure epsilon node differential privacy.
NODEVEIL_API Release estimate(const Graph& graph, const EstimateOptions& options,
                              const Execution& execution = {});

}  // namespace nodeveil
