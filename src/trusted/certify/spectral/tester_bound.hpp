#pragma once

#include <array>

namespace nodeveil {

struct SpectralQuery {
  double tolerance = 0;
  double edges = 0;

  /// d / n
  [[nodiscard]] double density(double nodes) const { return 2 * edges / (nodes * nodes); }
};

/// One mix of testers' lower bound on the score, at every tolerance and edge count.
struct TesterBound {
  double nodes = 0;
  std::array<double, 2> shares{};   ///< Of the tester for too many edges, then too few.
  std::array<double, 2> removed{};  ///< At least what each of them removes.
  SpectralQuery query = {};
  double value = 0;  ///< Every remover pays the mix at least this at `query`.

  /// Holds at every count from `first` to `last`.
  [[nodiscard]] double over(double tolerance, double first, double last) const;
};

}  // namespace nodeveil
