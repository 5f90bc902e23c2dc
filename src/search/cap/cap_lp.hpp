#pragma once

#include <vector>

#include "solver/admm_solver.hpp"
#include "trusted/certify/cap/cap_bounds.hpp"

namespace nodeveil {

/// A point of the cap program in its own units, which carries over to other caps and larger sets.
struct CapPoint {
  CapPrimal primal;
  CapDual dual;
  double budget = 0;  ///< k
  double penalty = 1;
};

/// `point` may come from a set of this one's first members.
CapPoint carried_to(const WorkingSet& set, CapPoint point);

/// The cap program on a working set, as a scaled conic problem. Nothing here is trusted.
class CapLp {
 public:
  CapLp(const WorkingSet& set, const CapQuery& query);

  /// It depends on the query's edge count only through the imputed degree.
  [[nodiscard]] std::shared_ptr<const SparseOperator> matrix() const;
  [[nodiscard]] Problem problem(std::shared_ptr<const SparseOperator> matrix) const;
  [[nodiscard]] Iterate iterate_from(const CapPoint& earlier) const;
  [[nodiscard]] CapPoint point_of(const AdmmSolver& solver) const;

 private:
  [[nodiscard]] SparseMatrix unscaled_rows() const;
  [[nodiscard]] double node_cost() const { return query_.imputed ? 0.5 : 1; }
  // Of sum x and of k, in the row that has `sign` times sum y.
  [[nodiscard]] double removed_factor(double sign) const;
  [[nodiscard]] double budget_factor(double sign) const;

  // The variables are x, y and k. The rows are the boxes of x and y, then those named here.
  [[nodiscard]] std::size_t y_at(std::size_t link) const { return set_.size + link; }
  [[nodiscard]] std::size_t k_at() const { return y_at(set_.links.size()); }
  [[nodiscard]] std::size_t edge_row(std::size_t link) const { return k_at() + link; }
  [[nodiscard]] std::size_t cap_row(Node place) const {
    return edge_row(set_.links.size()) + place;
  }
  [[nodiscard]] std::size_t budget_row() const { return cap_row(set_.size); }
  [[nodiscard]] std::size_t ceiling_row() const { return budget_row() + 1; }
  [[nodiscard]] std::size_t reach_row() const { return budget_row() + 2; }

  const WorkingSet& set_;
  CapQuery query_;
  std::vector<double> scales_;
};

}  // namespace nodeveil
