#pragma once

#include <Eigen/Core>
#include <vector>

#include "trusted/certify/spectral/moment_pair.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// To maximise <C, W> + linear . w over all moment pairs (w, W). C has a zero diagonal, and off it
///
///   C_ij = (A_ij - density) sum over the terms of weight Z_ij, for that term's moment pair.
///
/// The bounds allow for 4 roundings in the density and each weight, and for an error in each linear
/// entry of 8 roundings of `linear_size`.
struct ReplyProblem {
  struct Term {
    const MomentPair* pair = nullptr;
    double weight = 0;
  };

  const Adjacency& graph;
  double density = 0;
  std::vector<Term> terms;
  std::vector<double> linear;
  double linear_size = 0;

  [[nodiscard]] std::size_t rank() const {
    std::size_t total = 0;
    for (const Term term : terms) total += term.pair->rank();
    return total;
  }
};

// Both ways to bound it rest on one fact. For any diagonal D, let M = D - C and b = (linear + D 1)
// / 2. As diag W = w, the objective is 2 b . w - <M, W>. If M is positive definite, W >= w w^T
// makes that at most 2 b . w - w^T M w, which is at most b^T M^-1 b.

/// D is `diagonal` plus the first of the `shifts` that makes M positive definite.
struct DenseHint {
  std::vector<double> diagonal;
  std::vector<double> shifts;
};

/// The lower triangle of -C. The other is never touched, so most of its pages stay unused.
Eigen::MatrixXd negated_triangle(const ReplyProblem& problem);

/// An upper bound by Cholesky factorisation, or infinity.
double dense_bound(const ReplyProblem& problem, const DenseHint& hint);

}  // namespace nodeveil
