#include "publish/cell_posterior.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace nodeveil {
namespace {

// Counts are whole, so less noise than this tells no more.
constexpr double least_scale = 0.05;
// The grid's steps: from the prior's mean in its middle spread, and from a measurement in scales.
constexpr std::array prior_steps{0.25, 0.5, 0.8, 1.2, 1.7, 2.3, 3.0, 4.0, 5.5};
constexpr std::array noise_steps{0.25, 0.6, 1.1, 1.8, 2.8, 4.5, 8.0, 16.0};
// The grid reaches this far past 0 and the number of pairs, so that both have some weight.
constexpr double overhang = 0.49;

double log_rate(double edges, double pairs) {
  return std::log(-std::log1p(-(edges + 0.5) / (pairs + 1)));
}

double noise_scale(const Measurement& measured, double lost, double loss_doubt) {
  return std::hypot(std::max(measured.scale, least_scale), loss_doubt * lost);
}

std::vector<double> grid_for(const CellPosterior::Prior& prior, const Measurement& last,
                             double node_spread, double loss_doubt) {
  const double pairs = last.block.pairs;
  const double centre = last.block.edges_for(last.value, node_spread);
  const double scale =
      noise_scale(last, std::max(0.0, centre - std::max(last.value, 0.0)), loss_doubt);
  std::vector<double> borders{-overhang, 0.5, prior.mean, centre, pairs + overhang};
  for (const double sign : {-1.0, 1.0}) {
    for (const double step : prior_steps)
      borders.push_back(prior.mean * std::exp(sign * step * prior.spreads[1]));
    for (const double step : noise_steps) borders.push_back(centre + sign * step * scale);
  }
  for (double& border : borders) border = std::clamp(border, -overhang, pairs + overhang);
  std::ranges::sort(borders);
  borders.erase(std::unique(borders.begin(), borders.end()), borders.end());
  return borders;
}

}  // namespace

CellPosterior::CellPosterior(const Prior& prior, std::span<const Measurement> measurements,
                             double node_spread, double loss_doubt)
    : borders_(grid_for(prior, measurements.back(), node_spread, loss_doubt)) {
  const double pairs = measurements.back().block.pairs;
  std::vector<double> logs;
  for (std::size_t bin = 0; bin + 1 < borders_.size(); ++bin) {
    const double edges = std::clamp((borders_[bin] + borders_[bin + 1]) / 2, 0.0, pairs);
    double& log = logs.emplace_back();
    for (const Measurement& measured : measurements) {
      const double flow = measured.block.flow(edges, node_spread);
      const double scale = noise_scale(measured, edges - flow, loss_doubt);
      log -= std::abs(measured.value - flow) / scale + std::log(scale);
    }
  }
  const double peak = std::ranges::max(logs);
  const double centre = log_rate(std::min(prior.mean, 0.95 * pairs), pairs);
  double right = log_rate(borders_[0], pairs);
  for (std::size_t bin = 0; bin < logs.size(); ++bin) {
    const double left = std::exchange(right, log_rate(borders_[bin + 1], pairs));
    const double weight = std::exp(logs[bin] - peak);
    BySpread& masses = masses_.emplace_back();
    for (std::size_t kind = 0; kind < masses.size(); ++kind) {
      const double spread = prior.spreads.at(kind);
      const double width = spread * std::numbers::sqrt3 / std::numbers::pi;
      const double median = centre - std::min(spread * spread, 2 * spread) / 2;
      // The logistic chance between two points, with no cancellation in either tail.
      const double low = (left - median) / width;
      const double high = (right - median) / width;
      const double chance = -std::expm1(low - high) / ((1 + std::exp(low)) * (1 + std::exp(-high)));
      masses.at(kind) = weight * std::max(chance, 1e-200);
    }
  }
}

BySpread CellPosterior::log_evidence() const {
  BySpread sums{};
  for (const BySpread& masses : masses_)
    std::ranges::transform(sums, masses, sums.begin(), std::plus());
  for (double& sum : sums) sum = std::log(sum);
  return sums;
}

void CellPosterior::mix(const BySpread& weights) {
  const BySpread evidence = log_evidence();
  BySpread factors{};
  for (std::size_t kind = 0; kind < factors.size(); ++kind)
    factors.at(kind) = weights.at(kind) * std::exp(-evidence.at(kind));
  cumulative_ = {0};
  for (const BySpread& masses : masses_)
    cumulative_.push_back(
        std::inner_product(masses.begin(), masses.end(), factors.begin(), cumulative_.back()));
}

double CellPosterior::quantile(double share) const {
  const double wanted = share * cumulative_.back();
  const auto end = static_cast<std::size_t>(
      std::lower_bound(cumulative_.begin() + 1, cumulative_.end() - 1, wanted) -
      cumulative_.begin());
  const double part = (wanted - cumulative_[end - 1]) / (cumulative_[end] - cumulative_[end - 1]);
  return std::max(0.0, std::lerp(borders_[end - 1], borders_[end], part));
}

}  // namespace nodeveil
