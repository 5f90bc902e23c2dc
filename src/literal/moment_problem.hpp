#pragma once

#include <unordered_map>

#include "literal/systems.hpp"
#include "solver/admm_solver.hpp"

namespace nodeveil {

/// The moment and localising matrices of a system at one level and one budget, as a conic problem.
/// The variables are the moments and a shift of the budget's matrix, which is minimised. So the
/// problem always has a solution, and the budget is enough exactly when the least shift is 0.
class MomentProblem {
 public:
  MomentProblem(const RewiringRing& ring, const PolynomialSystem& system, std::size_t level,
                double removed);

  [[nodiscard]] Problem problem() const;
  [[nodiscard]] Iterate cold_start() const;

  /// Whether the solver's dual proves that no pseudo-expectation fits the budget.
  [[nodiscard]] bool is_refuted(const AdmmSolver& solver) const;
  /// How far the solver's moments, with no shift, are from satisfying every constraint.
  [[nodiscard]] double violation(const AdmmSolver& solver) const;

 private:
  void add_row(const Polynomial& polynomial, const std::optional<Monomial>& factor, double scale,
               double shift = 0);
  void add_block(const MatrixInequality& matrix, const std::vector<Monomial>& basis, bool shifted);

  const RewiringRing& ring_;
  // Column 0 is the shift. The moment of 1 is no variable, and goes to the offset.
  std::unordered_map<Monomial, std::uint32_t> columns_;
  SparseMatrix matrix_;
  std::vector<double> offset_;
  Cones cones_;
};

}  // namespace nodeveil
