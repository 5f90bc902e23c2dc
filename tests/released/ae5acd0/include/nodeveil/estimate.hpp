#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "nodeveil/execution.hpp"
#include "nodeveil/graph.hpp"

namespace nodeveil {

/// The model affects accuracy only: every model is private on every graph.
enum class Model { any, inhomogeneous, erdos_renyi };

/// One draw with all of epsilon; the paper's coarse and fine stages; or the coarse stage alone.
enum class Algorithm { joint, two_stage, coarse };

enum class Constants { tuned, paper };

struct EstimateOptions {
  double epsilon = 0;  ///< The whole privacy cost of the release. It has no default.
  Model model = Model::any;
  /// Replaces the operating system's randomness. The result is then NOT private.
  std::optional<std::uint64_t> insecure_seed = std::nullopt;
  /// R: no edge is more than R times as likely as the average. `Model::inhomogeneous` needs it.
  std::optional<double> spread = std::nullopt;
  /// The share of nodes that may be forged. Only `Constants::paper` depends on it.
  std::optional<double> corruption = std::nullopt;
  Algorithm algorithm = Algorithm::joint;
  Constants constants = Constants::tuned;
  Reserved reserved = {};
};

/// The first of two stages. The two epsilons add up to the release's.
struct StageSplit {
  std::uint64_t coarse_edges = 0;
  double coarse_epsilon = 0;
  double fine_epsilon = 0;
};

/// The draws and the public parameters. All of it may be published if `is_private`.
struct Release {
  std::uint64_t edges = 0;
  double average_degree = 0;
  double density = 0;
  std::optional<std::uint64_t> cap;  ///< The degree cap drawn with the count, for `Model::any`.
  std::optional<StageSplit> stages;  ///< For `Algorithm::two_stage`.
  std::uint64_t nodes = 0;
  double epsilon = 0;
  Model model = Model::any;
  std::vector<std::string> warnings;  ///< About the public parameters alone.
  bool is_private = false;
  Reserved reserved = {};
};

/// Throws the `InputError` that `estimate` would for these public values. Reads no data.
NODEVEIL_API void validate(const EstimateOptions& options,
                           std::optional<std::uint64_t> nodes = std::nullopt);

/// Releases the edge count under pure epsilon node differential privacy.
NODEVEIL_API Release estimate(const Graph& graph, const EstimateOptions& options,
                              const Execution& execution = {});

}  // namespace nodeveil
