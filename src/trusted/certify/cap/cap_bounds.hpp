#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "trusted/certify/bounded_sum.hpp"
#include "trusted/certify/cap/working_set.hpp"

// Bounds on the cap program's score on the whole graph. They hold for any values in the points.

namespace nodeveil {

struct CapShape {
  double discount = 0;
  bool imputes = false;  ///< Whether a removed node counts as an average one.
};

struct CapQuery {
  double cap = 0;
  double discount = 0;
  double edges = 0;
  /// d, in the imputing score. Whatever number public values give here, its sensitivity is 1.
  std::optional<double> imputed = std::nullopt;

  /// L, the most that removing one node moves the imputed count.
  [[nodiscard]] double imputed_step() const {
    return std::max(imputed.value_or(0), cap - imputed.value_or(0));
  }
};

/// x by node and y by link. Outside the working set, x = 0 and y = 1.
struct CapPrimal {
  std::vector<double> removed;
  std::vector<double> kept;
};

/// Rounds to a multiple of 2^-53 in [0, 1]. Differences of such values are exact.
inline double on_grid(double share) { return 1 - (1 - confine(share, 0, 1)); }

/// max(0, 1 - x_u - x_v), for x rounded to the grid.
inline double forced_share(const std::vector<double>& removed, Link link) {
  const double other = link.to < removed.size() ? on_grid(removed[link.to]) : 0;
  return std::max(0.0, 1 - on_grid(removed[link.from]) - other);
}

/// Multipliers: p by node on the caps, q for one edge of each link on y >= 1 - x_u - x_v, and the
/// slope, on t - sum y.
struct CapDual {
  std::vector<double> cap_prices;
  std::vector<double> edge_prices;
  double slope = 0;
};

/// One dual point's bound, at every cap and edge count of the same shape.
struct CapLine {
  double constant = 0;
  double slope = 0;
  double cap_price_sum = 0;
  double budget_price = 1;  ///< alpha
  double cap = 0;           ///< Where the point was checked.

  [[nodiscard]] double at(const CapQuery& query) const { return over(query, query); }
  /// At every count between those of two queries with one cap.
  [[nodiscard]] double over(const CapQuery& first, const CapQuery& last) const;
};

// `within_set` is what a bound would be if no outside node failed its check. It is not certified,
// and with `failures`, the nodes that did fail, it only steers the growth of the set.

struct CapLowerBound {
  CapLine line;
  double within_set = 0;
  std::vector<NodeLoad> failures;
};

struct CapUpperBound {
  double value = HUGE_VAL;
  double within_set = HUGE_VAL;
  std::vector<NodeLoad> failures;
};

CapLowerBound certify_lower(const WorkingSet& set, const CapQuery& query, CapDual dual);
CapUpperBound certify_upper(const WorkingSet& set, const CapQuery& query, CapPrimal primal);
/// The score of removing every node that has an edge.
double remove_all_bound(const DegreeRanking& ranking, const CapQuery& query);

}  // namespace nodeveil
