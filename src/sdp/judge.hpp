#pragma once

#include <optional>

#include "backend.hpp"
#include "sdp/conic_form.hpp"

namespace nodeveil {

/// The DIMACS measures, for an X and a Y that are PSD.
struct Measures {
  double objective = 0;
  double dual_objective = 0;
  double primal = 0;  ///< |sum x_i F_i - F_0 - X| / (1 + max |F_0|)
  double dual = 0;    ///< |<F_i, Y> - c_i| / (1 + max |c|)
  double gap = 0;     ///< |c . x - <F_0, Y>| / (1 + |c . x| + |<F_0, Y>|)

  // One large constant hides all other violations from those three. These two do not change when
  // a block or a scalar row is rescaled, or when a slack bound is added.
  /// The largest residual of one, over its own largest coefficient and constant.
  double by_part = 0;
  /// A third of the larger of |<Y, primal residual>| and |x . dual residual|, relative as the gap
  /// is. Each moves an objective, and they can cancel in the gap.
  double drift = 0;

  /// The gap or the drift over the objective's own size, with next to nothing added. It tells more
  /// than those two where the objective is far below 1. Here the parts' drifts do not cancel.
  double relative = 0;

  /// The largest but for the last. Not a number counts as infinite.
  [[nodiscard]] double worst() const;
};

/// Checks points against the problem as given, on the host. It does not trust the solver.
class Judge {
 public:
  Judge(const ConicForm& form, int threads);

  [[nodiscard]] Measures measure(const SdpPoint& point) const;
  /// The largest residual of a row or a column over the terms that it sums, which no choice of
  /// units changes. It leaves out parts with no constant and variables with no cost, since all
  /// their terms may vanish.
  [[nodiscard]] double backward_error(const SdpPoint& point) const;
  /// The nearest point of the cones.
  [[nodiscard]] Vector project(const Vector& rows) const;
  /// The same for Y, which is free on the equalities.
  [[nodiscard]] Vector project_dual(const Vector& rows) const;

  /// Makes a direction into a certificate, if it is one: a PSD Y with <F_0, Y> = 1 and all
  /// <F_i, Y> near 0, which shows that no x is feasible.
  [[nodiscard]] std::optional<SdpPoint> primal_infeasibility(const Vector& dual) const;
  /// The same for an x with c . x = -1 and sum x_i F_i near a PSD X, which shows that no Y is.
  [[nodiscard]] std::optional<SdpPoint> dual_infeasibility(const Vector& variables,
                                                           const Vector& near_slack) const;

  /// A variable that costs nothing, and whose F_i is semidefinite, leaves Y no interior. The
  /// optimum may then lie where that variable is infinite. If one holds most of the dual residual,
  /// this is a move along it that keeps X in the cones, and whose X has norm 1.
  [[nodiscard]] std::optional<SdpPoint> free_direction(const SdpPoint& point) const;

 private:
  [[nodiscard]] bool is_flat_along(const Vector& direction) const;

  const ConicForm& form_;
  Vector inverse_norms_;  // 1 / |F_i|
  std::unique_ptr<Backend> backend_;
  std::unique_ptr<ConeProjector> projector_;
};

}  // namespace nodeveil
