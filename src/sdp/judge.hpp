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

  /// The largest of them all. Not a number counts as infinite.
  [[nodiscard]] double worst() const;
};

/// Checks points against the problem as given, on the host. It does not trust the solver.
class Judge {
 public:
  Judge(const ConicForm& form, int threads);

  [[nodiscard]] Measures measure(const SdpPoint& point) const;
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

 private:
  const ConicForm& form_;
  Vector inverse_norms_;  // 1 / |F_i|
  std::unique_ptr<Backend> backend_;
  std::unique_ptr<ConeProjector> projector_;
};

}  // namespace nodeveil
