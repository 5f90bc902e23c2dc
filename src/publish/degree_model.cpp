#include "publish/degree_model.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

namespace nodeveil {
namespace {

double normal_tail(double margin) { return std::erfc(margin / std::numbers::sqrt2) / 2; }

}  // namespace

double normal_margin(double chance) {
  using Quick = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return std::numbers::sqrt2 * boost::math::erfc_inv(2 * chance, Quick());
}

double BlockEnd::spread(double mean, double node_spread) const {
  const double room = std::max(1 - mean / partners, 0.01);
  return std::sqrt(node_spread * node_spread * room * room + std::log1p(room / mean));
}

double BlockEnd::degree_at(double margin, double mean, double node_spread) const {
  // Past the margin, more spread would only move edges to ever fewer nodes.
  const double width = std::min(spread(mean, node_spread), std::max(margin, 1.0));
  return mean * std::exp(width * (margin - width / 2));
}

double BlockEnd::lost_share(double mean, double node_spread) const {
  if (cap >= partners || mean <= 0) return 0;
  const double width = spread(mean, node_spread);
  // E max(0, X - level) / E X.
  const auto excess = [&](double level) {
    const double margin = std::log(level / mean) / width + width / 2;
    return normal_tail(margin - width) - level / mean * normal_tail(margin);
  };
  const double impossible = excess(partners);
  return std::clamp((excess(cap) - impossible) / (1 - impossible), 0.0, 1.0);
}

double EdgeBlock::flow(double edges, double node_spread) const {
  const double one = first.lost_share(mean_degree(first, edges), node_spread);
  const double other = within ? one : second.lost_share(mean_degree(second, edges), node_spread);
  // Small losses add up. As they grow, one dropped edge serves a node at each end.
  const double kept = 1 - std::max(one, other);
  return edges * (kept - std::min(one, other) * kept * kept * kept * kept);
}

double EdgeBlock::edges_for(double wanted_flow, double node_spread) const {
  if (wanted_flow <= 0 || wanted_flow >= pairs) return std::clamp(wanted_flow, 0.0, pairs);
  constexpr double precision = 0.02;  // Of the edges that were lost.
  const double reached = flow(wanted_flow, node_spread);
  if (wanted_flow - reached < 0.1) return 2 * wanted_flow - reached;
  double low = wanted_flow - reached;
  double high = pairs - wanted_flow;
  while (high > (1 + precision) * low) {
    const double middle = std::sqrt(low * high);
    (flow(wanted_flow + middle, node_spread) < wanted_flow ? low : high) = middle;
  }
  return wanted_flow + high;
}

double node_spread_from(double degree, double above, double mean) {
  constexpr double least_spread = 0.15;  // No real network is as even as chance alone.
  const double margin = normal_margin(std::min(above, 0.2));
  // degree = mean exp(width (margin - width / 2)).
  const double rise = std::log(std::max(degree / mean, 1.0));
  const double width = margin - std::sqrt(std::max(0.0, margin * margin - 2 * rise));
  return std::sqrt(std::max(width * width - std::log1p(1 / mean), least_spread * least_spread));
}

}  // namespace nodeveil
