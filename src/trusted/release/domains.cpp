#include "trusted/release/domains.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace nodeveil {
namespace {

constexpr double cap_ratio = 1.1;
// A score is at most about n / 2, so with a small epsilon n a steep prior would outweigh the graph.
// The power goes from the flattest to the steepest between two values of epsilon n.
constexpr double flattest_power = 0.5;
constexpr double steepest_power = 2.5;
constexpr double flattest_up_to = 20;
constexpr double steepest_from = 200;
// A cap above this share of n - 1 saves little noise, and cuts edges, so n - 1 takes its prior.
// That costs sparse graphs a little. `calibrate_count prior` chose all of these.
constexpr double kept_while_flatter = 0.5;
constexpr double kept_when_steepest = 0.7;

// A band of counts is a fiftieth of its first count wide.
constexpr std::uint64_t cap_band_parts = 50;
// A larger tolerance lowers the score, which pulls draws across a band's edge. So bands are narrow.
constexpr double band_tolerance_ratio = 1.01;
// Noise grows by the factor 1 + gamma score, and a narrower bracket needs a higher rank.
constexpr double widest_relative_slack = 1.0 / 32;

double band_prior(const Stratum& band, std::uint64_t nodes) {
  return 2 / static_cast<double>(band.first + band.last + 2 * nodes);
}

}  // namespace

Tightness Domain::tightness(double epsilon) const {
  if (shape && !shape->imputes) return {};
  return {.relative_slack =
              std::min(most_relative_slack, widest_relative_slack * std::min(epsilon, 1.0))};
}

std::size_t Domain::stratum_of(std::uint64_t count) const {
  std::size_t stratum = 0;
  while (stratum + 1 < strata.size() && strata[stratum].last < count) ++stratum;
  return stratum;
}

double cap_prior_power(std::uint64_t nodes, double epsilon) {
  const double steepness = std::log(epsilon * static_cast<double>(nodes) / flattest_up_to) /
                           std::log(steepest_from / flattest_up_to);
  return std::lerp(flattest_power, steepest_power, std::clamp(steepness, 0.0, 1.0));
}

Domain any_graph_domain(std::uint64_t nodes, double power) {
  const std::uint64_t top = std::max<std::uint64_t>(nodes - 1, 1);
  Domain domain;
  domain.shape = CapShape{};
  const double kept_share = power < steepest_power ? kept_while_flatter : kept_when_steepest;
  double prior = 0;
  for (std::uint64_t cap = 0; cap < top;) {
    const auto next =
        static_cast<std::uint64_t>(std::llround(cap_ratio * static_cast<double>(cap)));
    cap = std::clamp(next, cap + 1, top);
    prior += std::pow(static_cast<double>(cap), -power);
    if (cap<top&& static_cast<double>(cap)> kept_share * static_cast<double>(top)) continue;
    domain.parameters.push_back(static_cast<double>(cap));
    domain.strata.push_back({0, nodes * cap / 2, std::exchange(prior, 0)});
  }
  return domain;
}

double spectral_tolerance(std::uint64_t nodes, double edges, double multiple) {
  const double degree = 2 * edges / static_cast<double>(nodes);
  return multiple * std::sqrt(degree * (1 - degree / static_cast<double>(nodes)) + 1);
}

Domain tolerance_bands(std::uint64_t nodes, const Rule& tolerance) {
  const std::uint64_t pairs = nodes * (nodes - 1) / 2;
  const double peak = static_cast<double>(nodes * nodes) / 4;
  const auto largest = [&](std::uint64_t first, std::uint64_t last) {
    const auto top = static_cast<double>(last);
    return std::max(tolerance(std::clamp(peak, static_cast<double>(first), top)), tolerance(top));
  };
  const auto narrow_enough = [&](std::uint64_t first, std::uint64_t last) {
    return largest(first, last) <=
           band_tolerance_ratio * std::min(largest(first, first), largest(last, last));
  };
  Domain domain;
  for (std::uint64_t first = 0; first <= pairs; first = domain.strata.back().last + 1) {
    std::uint64_t last = first;
    for (std::uint64_t step = std::uint64_t{1} << 61; step > 0; step /= 2) {
      if (last + step <= pairs && narrow_enough(first, last + step)) last += step;
    }
    domain.strata.push_back({first, last, band_prior({first, last}, nodes)});
    domain.parameters.push_back(largest(first, last));
  }
  return domain;
}

Domain cap_bands(std::uint64_t nodes, const Rule& cap, CapShape shape) {
  const std::uint64_t pairs = nodes * (nodes - 1) / 2;
  Domain domain{{}, {}, shape};
  for (std::uint64_t first = 0; first <= pairs; first = domain.strata.back().last + 1) {
    const std::uint64_t last = std::min(first + first / cap_band_parts, pairs);
    const double band_cap = cap(static_cast<double>(last));
    if (first == 0 || band_cap != domain.parameters.back()) {
      domain.strata.push_back({first, last, 1});
      domain.parameters.push_back(band_cap);
    }
    Stratum& band = domain.strata.back();
    band.last = last;
    if (shape.imputes) band.prior = band_prior(band, nodes);
  }
  return domain;
}

}  // namespace nodeveil
