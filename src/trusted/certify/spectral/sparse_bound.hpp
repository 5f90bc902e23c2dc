#pragma once

#include "trusted/certify/spectral/chebyshev_test.hpp"

namespace nodeveil {

/// With S = D^(-1/2) and T = S C S, the claim says that M >= gamma D, for gamma = 1 - its limit.
struct SparseHint {
  std::vector<double> scales;    ///< S
  std::vector<double> solution;  ///< y, near the solution of (I - T) y = S b.
  EigenvalueClaim claim;
};

/// An upper bound with no n x n matrix, or infinity. It is wrong with at most the budget's chance.
double sparse_bound(const ReplyProblem& problem, SparseHint hint, const Threads& threads,
                    TestBudget budget);

}  // namespace nodeveil
