#pragma once

#include <array>
#include <vector>

#include "graph/adjacency.hpp"

// Bounds on the spectral program's score. They hold for any values in the strategies and hints.

namespace nodeveil {

struct SpectralQuery {
  double tolerance = 0;
  double edges = 0;

  /// d / n
  [[nodiscard]] double density(double nodes) const { return 2 * edges / (nodes * nodes); }
};

/// A column-major factor, with n + 1 rows, of a multiple of [[c^2, c x^T], [c x, X]].
struct Strategy {
  std::vector<double> factor;
  double border = 1;  ///< c
};

/// What makes a bound tight: the diagonal of its PSD multiplier, and how hard to search near it.
struct Hint {
  std::vector<double> diagonal;
  std::size_t search_steps = 0;
};

/// One mix of testers' bound, at every tolerance and edge count.
struct TesterBound {
  SpectralQuery query;
  double nodes = 0;
  double value = 0;                 ///< The bound at `query`.
  std::array<double, 2> shares{};   ///< Of the tester for too many edges, then too few.
  std::array<double, 2> removed{};  ///< At least what each of them removes.

  /// A lower bound on the score at every count from `first` to `last`.
  [[nodiscard]] double over(double tolerance, double first, double last) const;
};

/// The x of the moment pair that a strategy is repaired into.
std::vector<double> removed_shares(const Strategy& strategy, std::size_t nodes);

/// The score is at most the larger of this bound's values at `sign` 1 and -1.
double certify_remover(const Adjacency& graph, SpectralQuery query, const Strategy& remover,
                       double sign, const Hint& hint);

/// `first_share` is the weight of the first tester in the mix.
TesterBound certify_testers(const Adjacency& graph, SpectralQuery query,
                            const std::array<Strategy, 2>& testers, double first_share,
                            const Hint& hint);

}  // namespace nodeveil
