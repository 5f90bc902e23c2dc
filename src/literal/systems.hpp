#pragma once

#include <vector>

#include "literal/polynomial.hpp"
#include "nodeveil/score.hpp"

namespace nodeveil {

/// A symmetric matrix of polynomials that must be PSD. Most have one entry.
using MatrixInequality = std::vector<std::vector<Polynomial>>;

/// One of the paper's systems at one degree, but for its budget and what the ring imposes.
struct PolynomialSystem {
  Polynomial equality;
  std::vector<MatrixInequality> inequalities;
};

PolynomialSystem paper_system(const RewiringRing& ring, const LiteralScoreOptions& options,
                              double degree);

/// sum z - (n - removed)
Polynomial budget_left(const RewiringRing& ring, double removed);

}  // namespace nodeveil
