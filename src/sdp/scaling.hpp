#pragma once

#include "sdp/conic_form.hpp"
#include "sdp/judge.hpp"
#include "solver/admm_solver.hpp"

namespace nodeveil {

/// The solver works on D X D and D^-1 Y D^-1, for a positive diagonal D. That keeps the cones, and
/// acts as a penalty for each axis.
class Scaling {
 public:
  /// Equilibrates the matrices F_i, and then balances F_0 against the cost.
  /// Only an exact linear step can bear equalities that weigh far more than the other rows.
  Scaling(const ConicForm& form, bool exact_step);

  [[nodiscard]] Problem problem() const;
  /// The same for new costs and constants. It keeps the matrix and its inverse.
  [[nodiscard]] Problem updated(Problem earlier) const;

  [[nodiscard]] const Vector& by_axis() const { return by_axis_; }
  void restore(const Vector& by_axis);

  [[nodiscard]] Iterate iterate_from(const SdpPoint& point) const;
  /// X and Y are the two parts of the solver's point. With a judge, it splits them again, exactly.
  [[nodiscard]] SdpPoint point_of(const AdmmSolver& solver, const Judge* judge = nullptr) const;

  /// Moves D towards making X and Y alike in size, by how they moved. `imbalance` is the logarithm
  /// of the primal residual over the dual one. Returns whether it did.
  bool rebalance(const SdpPoint& earlier, const SdpPoint& point, double imbalance);

 private:
  void equilibrate();
  void balance_objective();
  [[nodiscard]] Eigen::ArrayXd headroom(const SdpPoint& point) const;
  [[nodiscard]] Eigen::ArrayXd boosts(const SdpPoint& point) const;
  void shrink_loose_bounds();
  void spread_to_rows();
  [[nodiscard]] Vector squares_by_axis(const Vector& rows) const;

  const ConicForm& form_;
  Vector by_axis_;
  Vector first_by_axis_;
  Vector by_row_;
  Eigen::ArrayXd boosted_ = Eigen::ArrayXd::Zero(by_axis_.size());  // The sum of the boosts so far.
};

}  // namespace nodeveil
