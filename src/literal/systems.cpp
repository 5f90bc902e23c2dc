#include "literal/systems.hpp"

#include <cmath>

namespace nodeveil {
namespace {

/// radius I + sign (Y - d(Y) / n 1 1^T)
MatrixInequality spectral_side(const RewiringRing& ring, const Polynomial& average, double radius,
                               double sign) {
  MatrixInequality matrix(ring.nodes());
  for (Node i = 0; i < ring.nodes(); ++i) {
    for (Node j = 0; j < ring.nodes(); ++j) {
      const Polynomial own{{i == j ? radius : 0, {}}, {sign, ring.y(i, j)}};
      matrix[i].push_back(plus(own, -sign / ring.nodes(), average));
    }
  }
  return matrix;
}

}  // namespace

PolynomialSystem paper_system(const RewiringRing& ring, const LiteralScoreOptions& options,
                              double degree) {
  PolynomialSystem system;
  const auto require = [&](const Polynomial& not_negative) {
    system.inequalities.push_back({{not_negative}});
  };
  std::vector<Polynomial> row_sums(ring.nodes());
  Polynomial average;
  for (Node i = 0; i < ring.nodes(); ++i) {
    for (Node j = 0; j < ring.nodes(); ++j) {
      row_sums[i].push_back({1, ring.y(i, j)});
      // The product of Y >= 0 and 1 - Y >= 0, which implies both.
      if (j <= i) require({{1, ring.y(i, j)}, {-1, ring.y(i, j) + ring.y(i, j)}});
    }
    average = plus(average, 1.0 / ring.nodes(), row_sums[i]);
  }
  system.equality = plus(constant(-degree), 1, average);

  const double root = std::sqrt(options.coarse_degree);
  for (const Polynomial& row_sum : row_sums) {
    if (options.system == PaperSystem::c) {
      require(plus(plus({}, options.sigma, average), -1, row_sum));
    } else if (options.system == PaperSystem::d) {
      require(plus(constant(options.sigma * options.coarse_degree), -1, row_sum));
    } else {
      for (const double sign : {1, -1}) {
        require(plus(constant(options.sigma * root), sign, plus(row_sum, -1, average)));
      }
    }
  }
  if (options.system == PaperSystem::e) {
    for (const double sign : {1, -1}) {
      system.inequalities.push_back(spectral_side(ring, average, options.delta * root, sign));
    }
  }
  return system;
}

Polynomial budget_left(const RewiringRing& ring, double removed) {
  Polynomial left = constant(removed - ring.nodes());
  for (Node node = 0; node < ring.nodes(); ++node) left.push_back({1, RewiringRing::z(node)});
  return left;
}

}  // namespace nodeveil
