#pragma once

#include <vector>

#include "device/devices.hpp"
#include "solver/gram_factor.hpp"

namespace nodeveil {

/// Minimise cost . u + u^T P u / 2 subject to map(u) in cones. Rows come already scaled.
struct Problem {
  Affine map;
  Cones cones;
  std::vector<double> cost;
  /// (A^T A + P)^-1. It makes the linear step exact, and so lets the iteration be accelerated.
  std::shared_ptr<const SparseOperator> inverse_gram = nullptr;
  /// The same as a sparse factor. Each step then goes through the host.
  std::shared_ptr<const GramFactor> gram_factor = nullptr;
  /// P, or null for 0. It needs a sparse map, and a penalty that is fixed at 1.
  std::shared_ptr<const SparseOperator> quadratic = nullptr;
};

/// A point to start from. With no `point`, the dual starts from `dual`, or else from zero.
struct Iterate {
  std::vector<double> variables;
  std::vector<double> point;
  std::vector<double> dual;
  double penalty = 1;
};

/// The memory is what docs/gpu.md gives, with what a batch shares counted in every solver.
ProblemSize size_of(const Problem& problem);

}  // namespace nodeveil
