#include "literal/moment_problem.hpp"

#include <cmath>
#include <map>

namespace nodeveil {

MomentProblem::MomentProblem(const RewiringRing& ring, const PolynomialSystem& system,
                             std::size_t level, double removed)
    : ring_(ring) {
  for (const Monomial& factor : ring.basis(level - 1)) add_row(system.equality, factor, 1);
  cones_.zero = offset_.size();
  add_row({}, std::nullopt, 1, 1);
  cones_.non_negative = 1;

  add_block({{constant(1)}}, ring.basis(level / 2), false);
  // No inequality has a degree above 2.
  const std::vector<Monomial> local = ring.basis(level / 2 - 1);
  for (const MatrixInequality& matrix : system.inequalities) add_block(matrix, local, false);
  add_block({{budget_left(ring, removed)}}, local, true);
  matrix_.columns = columns_.size() + 1;
}

/// The row scale E[polynomial factor] + shift u_0.
void MomentProblem::add_row(const Polynomial& polynomial, const std::optional<Monomial>& factor,
                            double scale, double shift) {
  std::map<std::uint32_t, double> entries{{0, shift}};
  offset_.push_back(0);
  for (const Term& term : polynomial) {
    const auto moment = factor ? ring_.product(term.monomial, *factor) : std::nullopt;
    if (!moment) continue;
    const auto fresh = static_cast<std::uint32_t>(columns_.size() + 1);
    (moment->empty() ? offset_.back()
                     : entries[columns_.try_emplace(*moment, fresh).first->second]) +=
        scale * term.coefficient;
  }
  for (const auto& [column, value] : entries) {
    if (value == 0) continue;
    matrix_.indices.push_back(column);
    matrix_.values.push_back(value);
  }
  matrix_.row_starts.push_back(matrix_.indices.size());
}

void MomentProblem::add_block(const MatrixInequality& matrix, const std::vector<Monomial>& basis,
                              bool shifted) {
  const std::size_t size = basis.size();
  const std::size_t order = matrix.size() * size;
  cones_.psd.push_back({order, Side::positive});
  double largest = 1;
  for (const Term& term : matrix[0][0]) largest = std::max(largest, std::abs(term.coefficient));
  for (std::size_t j = 0; j < order; ++j) {
    for (std::size_t i = j; i < order; ++i) {
      add_row(matrix[i / size][j / size], ring_.product(basis[i % size], basis[j % size]),
              (i == j ? 1 : root_two) / (shifted ? 1 : largest), shifted && i == j ? 1 : 0);
    }
  }
}

Problem MomentProblem::problem() const {
  Problem problem{SparseAffine{std::make_shared<SparseOperator>(matrix_), offset_}, cones_, {1}};
  problem.cost.resize(matrix_.columns);
  return problem;
}

Iterate MomentProblem::cold_start() const {
  return {std::vector<double>(matrix_.columns), {}, {}, 0.01};
}

// A dual y has <y, A u + b> >= 0 at every feasible u, and no moment exceeds 1 in size.
bool MomentProblem::is_refuted(const AdmmSolver& solver) const {
  const std::vector<double> dual = solver.dual();
  std::vector<double> by_column(matrix_.columns);
  double most = 1e-9;  // Far above the rounding of these sums and of the projection.
  for (std::size_t row = 0; row < dual.size(); ++row) {
    most += dual[row] * offset_[row];
    for (std::size_t at = matrix_.row_starts[row]; at < matrix_.row_starts[row + 1]; ++at) {
      by_column[matrix_.indices[at]] += dual[row] * matrix_.values[at];
    }
  }
  for (std::size_t column = 1; column < by_column.size(); ++column)
    most += std::abs(by_column[column]);
  return most < 0;
}

double MomentProblem::violation(const AdmmSolver& solver) const {
  const std::vector<double> variables = solver.variables();
  const std::vector<double> slack = solver.slack();
  double squared = 0;
  for (std::size_t row = 0; row < slack.size(); ++row) {
    double miss = offset_[row] - slack[row];
    for (std::size_t at = matrix_.row_starts[row]; at < matrix_.row_starts[row + 1]; ++at) {
      miss += matrix_.values[at] * variables[matrix_.indices[at]];
    }
    squared += miss * miss;
  }
  return std::sqrt(squared) + std::max(0.0, variables[0]);
}

}  // namespace nodeveil
