#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nodeveil/estimate.hpp"

namespace nodeveil {

/// Public values only. Give `epsilon`, `target_error`, or both.
struct PlanOptions {
  std::uint64_t nodes = 0;
  double degree = 0;  ///< The average degree that is expected.
  std::optional<double> epsilon = std::nullopt;
  Model model = Model::any;
  std::optional<double> spread = std::nullopt;
  std::optional<double> corruption = std::nullopt;  ///< The share that the worst forger has.
  double confidence = 0.9;
  std::optional<double> target_error = std::nullopt;
  Reserved reserved = {};

  /// Forecasts a release with this public cap.
  NODEVEIL_API PlanOptions& set_cap(std::uint64_t cap);
  /// Forecasts a table by groups of these sizes. `nodes` is then their sum, and may be left 0.
  NODEVEIL_API PlanOptions& set_group_sizes(const std::vector<std::uint64_t>& sizes,
                                            bool secret = false);
  /// About how many edges the busiest node has, for a table's forecast.
  NODEVEIL_API PlanOptions& set_max_degree(std::uint64_t most);
};

struct LowerBound {
  std::string name;
  double error = 0;
  bool applies = false;  ///< Whether it binds every estimator for this model.
};

/// Each error is relative, and holds with the confidence asked for.
struct Plan {
  double edges = 0;
  /// The one given, or else the one needed. If none is enough, the largest that was tried.
  double epsilon = 0;
  double error = 0;  ///< Of a joint, tuned release, against the graph before any attack.
  double laplace_error = 0;
  double sampling_error = 0;  ///< Of the graph's own edge count, against the model's.
  std::vector<LowerBound> lower_bounds;
  std::optional<double> epsilon_needed;  ///< For `target_error`, if any epsilon reaches it.
  Reserved reserved = {};

  /// The interval that a typical release will print, around its count.
  [[nodiscard]] NODEVEIL_API Reach interval() const;
  /// With groups: the median of the cells' summed error, as a share of the edges. It is then what
  /// `target_error` refers to.
  [[nodiscard]] NODEVEIL_API std::optional<double> table_error() const;
};

/// Forecasts the error on a graph whose degrees are like those of G(n, p). Reads no data.
NODEVEIL_API Plan plan(const PlanOptions& given);

}  // namespace nodeveil
