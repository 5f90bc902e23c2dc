#include "publish/model_forecast.hpp"

#include <algorithm>
#include <cmath>

#include "publish/forecast.hpp"
#include "publish/honest_degrees.hpp"

namespace nodeveil {
namespace {

// The noise of the check, with that of the count's own score, passes so many scales about once in
// 70 releases.
constexpr double rejected_from_scales = 4;
// On heavy-tailed graphs, a count loses about so many caps or tolerances for each unit of score.
constexpr double lost_for_a_score = 4;

/// A forged node does best with a degree 3/2 tolerances from the expected one, where removing it
/// starts to pay. Its edges move the honest degrees by that much in all, and it pulls by a half.
Reach spectral_shift(double forged, double nodes, double degree, double tolerance,
                     const HonestDegrees& honest) {
  const double honest_share = 1 - forged / nodes;
  const auto shift = [&](double apart) {
    const double pull = std::min(apart, tolerance / 2) / (honest_share * honest.plain_share);
    return forged * (apart + pull) / (2 * honest_share * honest_share);
  };
  return {shift(1.5 * tolerance), shift(std::min(1.5 * tolerance, degree))};
}

/// A forged node can have any degree up to the cap unnoticed, and the node that it replaced may
/// have had any too. The plain cap score is flat across a cap for each node that it removes.
Reach cap_shift(double forged, double nodes, double degree, double spread, double cap,
                CapShape shape) {
  const double honest_share = 1 - forged / nodes;
  const double count = forged / (honest_share * honest_share);
  return {count * (shape.imputes ? std::max(cap - degree, 0.0) : cap), count * spread * degree};
}

}  // namespace

ModelForecast::ModelForecast(const PlanOptions& typical, const Calibration& calibration,
                             const Domain& domain, double stage_share)
    : check_(calibration.fit_check(stage_share)),
      nodes_(static_cast<double>(typical.nodes)),
      is_spectral_(!domain.shape),
      nodes_a_score_(domain.shape && !domain.shape->imputes ? 1 : 2),
      parameter_(domain.parameters[domain.stratum_of(
          static_cast<std::uint64_t>(typical.degree * nodes_ / 2))]) {
  const Forecast forecast(typical, (stage_share - check_.share) * check_.epsilon, domain);
  const double forged = forged_nodes(typical);
  // Removing the forged nodes adds at most 1 each. The cap program's forecast has them already.
  explained_score_ = forecast.least_score() + forged / 2 + 1;
  reach_ = domain.shape ? cap_shift(forged, nodes_, typical.degree, typical.spread.value_or(1),
                                    parameter_, *domain.shape)
                        : spectral_shift(forged, nodes_, typical.degree, parameter_,
                                         honest_degrees(nodes_, typical.degree, parameter_));
  const double error = forecast.error();
  const double pairs = nodes_ * (nodes_ - 1) / 2;
  reach_ = {std::min(reach_.below + error, pairs), std::min(reach_.above + error, pairs)};
}

Fit ModelForecast::fit(std::uint64_t fit_level) const {
  const auto nodes_at = [&](double level) {
    const double nodes = std::round(nodes_a_score_ * check_.tight.rough_score(level));
    return static_cast<std::uint64_t>(std::min(nodes, nodes_));
  };
  const auto level = static_cast<double>(fit_level);
  const double limit =
      check_.tight.rough_level(explained_score_) + rejected_from_scales * noise_scale();
  // The level was rounded down.
  return {fit_level == 0 ? 0 : nodes_at(level + 0.5), level <= limit, nodes_at(limit)};
}

Reach ModelForecast::reach(std::uint64_t fit_level) const {
  const auto level = static_cast<double>(fit_level);
  // A tail of busy nodes can be too small to reject the model. `inhomogeneous` is chosen for uneven
  // graphs, so it always allows for one, and `erdos-renyi` only above what is likely noise.
  if (is_spectral_ && level <= check_.tight.rough_level(explained_score_) + 2 * noise_scale())
    return reach_;
  if (check_.top_level == 0) return reach_;
  const double unexplained = check_.tight.rough_score(level + noise_scale()) - explained_score_;
  return {reach_.below, reach_.above + lost_for_a_score * parameter_ * std::max(unexplained, 0.0)};
}

}  // namespace nodeveil
