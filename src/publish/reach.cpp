#include "publish/reach.hpp"

#include <algorithm>
#include <cmath>

namespace nodeveil {
namespace {

// bench/fit_intervals.py chose these on generated graphs. Reaches are in noise scales.
constexpr double fitted_confidence = 0.9;
constexpr double noise_below = 5.22;
constexpr double noise_above = 4.13;
constexpr double tail_above = 48.8;
constexpr double tail_growth = 0.212;
constexpr double tail_decay = 0.346;
constexpr double sparse_above = 5230;
constexpr double sparse_decay = 2;
constexpr double evidence_offset = 5;
constexpr double headroom_power = 2;
// With no public n, the cap alone suggests how far it is above the average degree.
constexpr double assumed_skew = 0.48;
constexpr double assumed_skew_growth = 0.356;

// Beyond this an interval holds every count.
constexpr double widest_scale = 0x1p62;

}  // namespace

Interval interval_around(std::uint64_t edges, Reach reach, double most, double confidence) {
  const auto whole = [&](double distance) {
    return static_cast<std::uint64_t>(std::ceil(distance < 0x1p62 ? distance : 0x1p62));
  };
  return {edges - std::min(edges, whole(reach.below)),
          std::max(edges, std::min(edges + whole(reach.above), whole(most))), confidence};
}

// One noise exceeds x with the chance exp(-x / b). For more, Chernoff's bound with
// E exp(l X) <= 1 / (1 - l^2 b^2) holds at every l.
double laplace_reach(std::span<const double> scales, double confidence) {
  constexpr int steps = 200;
  if (scales.empty()) return 0;
  const double miss = 1 - confidence;
  const double widest = std::ranges::max(scales);
  double reach = scales.size() == 1 ? widest * std::log(1 / miss) : HUGE_VAL;
  for (int step = 1; step < steps && scales.size() > 1; ++step) {
    const double rate = step / (steps * widest);
    double exponent = std::log(2 / miss);
    for (const double scale : scales) exponent -= std::log1p(-std::pow(rate * scale, 2));
    reach = std::min(reach, exponent / rate);
  }
  return reach + static_cast<double>(scales.size());
}

// A cap loses more where it is far above the average degree, where the count is few noise scales
// above 0, and where it leaves room for larger degrees.
Reach drawn_cap_reach(const CountDraw& count, std::uint64_t nodes, double confidence) {
  const auto cap = static_cast<double>(count.cap);
  const auto edges = static_cast<double>(count.edges);
  const double scale = std::min(std::max(cap, 1.0) / count.epsilon, widest_scale);
  const double evidence = edges / scale + evidence_offset;
  double skew = assumed_skew * std::pow(cap, assumed_skew_growth);
  double headroom = 1;
  if (nodes > 0) {
    const auto order = static_cast<double>(nodes);
    skew = std::max(cap * order / (2 * std::max({edges, scale, 1.0})) - 1, 0.0);
    headroom = std::max(1 - cap / std::max(order - 1, 1.0), 0.0);
  }
  const double lost = std::pow(headroom, headroom_power) *
                      (tail_above * std::pow(skew, tail_growth) / std::pow(evidence, tail_decay) +
                       sparse_above / std::pow(evidence, sparse_decay));
  const double rarity = std::log((1 - confidence) / 2) / std::log((1 - fitted_confidence) / 2);
  return {rarity * scale * noise_below, rarity * scale * (noise_above + lost)};
}

}  // namespace nodeveil
