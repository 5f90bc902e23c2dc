#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "nodeveil/execution.hpp"
#include "nodeveil/graph.hpp"
#include "nodeveil/groups.hpp"

namespace nodeveil {

/// The model affects accuracy only: every model is private on every graph.
enum class Model { any, inhomogeneous, erdos_renyi };

/// One draw with all of epsilon; the paper's coarse and fine stages; or the coarse stage alone.
enum class Algorithm { joint, two_stage, coarse };

enum class Constants { tuned, paper };

/// Where the spectral certificates' tests run.
enum class CertifyOn { host, gpu };

struct EstimateOptions {
  double epsilon = 0;  ///< The whole privacy cost of the release. It has no default.
  Model model = Model::any;
  /// Replaces the operating system's randomness. The result is then NOT private.
  std::optional<std::uint64_t> insecure_seed = std::nullopt;
  /// R: no edge is more than R times as likely as the average. `Model::inhomogeneous` needs it.
  std::optional<double> spread = std::nullopt;
  /// The share of nodes that may be forged. The interval and the check of fit allow for it. It
  /// lowers the tolerance of `Model::erdos_renyi`, and `Constants::paper` needs it.
  std::optional<double> corruption = std::nullopt;
  Algorithm algorithm = Algorithm::joint;
  Constants constants = Constants::tuned;
  Reserved reserved = {};

  /// The chance that an interval holds the true count. The default is 0.9.
  NODEVEIL_API EstimateOptions& set_confidence(double confidence);
  /// A public bound on the degrees, for less noise. If it is wrong, the count is biased low.
  NODEVEIL_API EstimateOptions& set_cap(std::uint64_t cap);
  /// Asks for a count for each pair of groups.
  NODEVEIL_API EstimateOptions& set_groups(const Groups& groups);
  /// Charges epsilon to this ledger, once the input is accepted and before the first draw.
  NODEVEIL_API EstimateOptions& set_ledger(const std::string& path);
  /// With `gpu`, the guarantee of `Model::erdos_renyi` also rests on the GPU and its driver.
  NODEVEIL_API EstimateOptions& set_certify_on(CertifyOn place);
};

struct Interval {
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  double confidence = 0;
};

struct Group {
  std::string name;
  std::optional<std::uint64_t> size;  ///< Unless membership is secret.
};

/// The edges between two groups, or within one.
struct GroupPair {
  std::string from;
  std::string to;
  std::uint64_t edges = 0;
  std::optional<double> density;  ///< Unless membership is secret.
  std::uint64_t cap = 0;
  Interval interval;
};

/// A cell before it was shrunk: a capped count plus Laplace noise of this scale.
struct CellMeasurement {
  double measured = 0;
  double noise_scale = 0;
};

struct Total {
  std::uint64_t edges = 0;
  Interval interval;
};

struct TableSummary {
  Total within;               ///< The edges within groups.
  Total between;              ///< The edges between different groups.
  bool mostly_noise = false;  ///< Most edges are in cells below twice their noise scale.
  std::vector<CellMeasurement> measurements = {};  ///< One for each cell.
  Reserved reserved = {};
};

/// How far the true count may be from a released one, in edges.
struct Reach {
  double below = 0;
  double above = 0;
};

/// The private check of whether a graph is from a random-graph model.
struct Fit {
  std::uint64_t set_aside = 0;  ///< About how many nodes the count leaves out.
  /// False if that is clearly more than the model and the corruption explain. Neither the count nor
  /// its interval can then be trusted.
  bool fits = true;
  /// The check cannot tell up to about this many from what they explain.
  std::uint64_t undetected = 0;
  Reserved reserved = {};
};

/// The first of two stages. The two epsilons add up to the release's.
struct StageSplit {
  std::uint64_t coarse_edges = 0;
  double coarse_epsilon = 0;
  double fine_epsilon = 0;
};

/// The draws and the public parameters. All of it may be published if `is_private`. With no public
/// node count, `nodes` is 0, and the average degree and the density are NaN.
struct Release {
  std::uint64_t edges = 0;
  double average_degree = 0;
  double density = 0;
  std::optional<std::uint64_t> cap;  ///< The degree cap, drawn or given, for `Model::any`.
  std::optional<StageSplit> stages;  ///< For `Algorithm::two_stage`.
  std::uint64_t nodes = 0;
  double epsilon = 0;
  Model model = Model::any;
  std::vector<std::string> warnings;  ///< About the public parameters alone.
  bool is_private = false;
  Reserved reserved = {};

  /// From the draws and the public values alone. docs/accuracy.md says when it fails.
  [[nodiscard]] NODEVEIL_API Interval interval() const;
  /// Nothing for `Model::any`.
  [[nodiscard]] NODEVEIL_API std::optional<Fit> fit() const;
  // Both are empty unless groups were given. `edges` is then the total of the cells.
  [[nodiscard]] NODEVEIL_API std::vector<Group> groups() const;
  [[nodiscard]] NODEVEIL_API std::vector<GroupPair> cells() const;
  [[nodiscard]] NODEVEIL_API std::optional<TableSummary> table() const;
};

/// Throws the `InputError` that `estimate` would for these public values. Reads only the ledger.
NODEVEIL_API void validate(const EstimateOptions& options,
                           std::optional<std::uint64_t> nodes = std::nullopt);

/// Releases the edge count under pure epsilon node differential privacy.
NODEVEIL_API Release estimate(const Graph& graph, const EstimateOptions& options,
                              const Execution& execution = {});

}  // namespace nodeveil
