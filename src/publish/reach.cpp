#include "publish/reach.hpp"

#include <algorithm>
#include <cmath>

namespace nodeveil {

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

Reach drawn_cap_reach(const CountDraw& count, std::uint64_t, double confidence) {
  const double rarity = std::log(2 / (1 - confidence));
  const double scale = static_cast<double>(count.cap) / count.epsilon;
  return {scale * 1.45 * rarity, scale * 3.3 * std::pow(rarity, 1.25)};
}

}  // namespace nodeveil
