#include "publish/lower_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace nodeveil {

std::vector<LowerBound> paper_lower_bounds(const PlanOptions& options, double epsilon) {
  const auto nodes = static_cast<double>(options.nodes);
  const double density = options.degree / (nodes - 1);
  const double spread = options.spread.value_or(1);
  // log((1 - beta)^2 / beta), for a failure chance beta.
  const double odds =
      std::max(0.0, 2 * std::log(options.confidence) - std::log1p(-options.confidence));

  // Two degree distributions must be this far apart in total variation, which is at most
  // (sqrt(e) / 2) tau / (1 - tau)^2 with tau = 2 alpha p sqrt((n + 2) / (2 p (1 - p))).
  const double distance = std::min(1.0, odds / (nodes * std::expm1(2 * epsilon)));
  const double ratio = 2 * distance / std::sqrt(std::numbers::e);
  const double tau = 2 * ratio / (2 * ratio + 1 + std::sqrt(4 * ratio + 1));
  const double erdos_renyi = tau * std::sqrt((1 - density) / (2 * density * (nodes + 2)));

  // Rewiring a share eta of the nodes moves the density by R eta of itself, and an estimate cannot
  // be within half of that of both. Privacy hides a share of odds / (epsilon n).
  const double hidden_share = std::min(1.0, odds / (epsilon * nodes));
  const bool inhomogeneous = options.model != Model::erdos_renyi;
  return {{"erdos_renyi_privacy", std::min(0.5, erdos_renyi), true},
          {"inhomogeneous_privacy", spread * hidden_share / 2, inhomogeneous},
          {"inhomogeneous_robustness", spread * options.corruption.value_or(0) / 2,
           inhomogeneous && options.corruption.has_value()}};
}

}  // namespace nodeveil
