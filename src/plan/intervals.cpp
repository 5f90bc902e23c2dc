// Intervals see a release and nothing else, so they cost no epsilon. docs/accuracy.md derives them.

#include <algorithm>
#include <cmath>
#include <span>

#include "plan/forecast.hpp"
#include "trusted/release/calibration.hpp"
#include "trusted/release/options.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// How far the true count may be from the released one.
struct Reach {
  double below = 0;
  double above = 0;
};

Interval interval_around(std::uint64_t edges, Reach reach, double most, double confidence) {
  const auto whole = [&](double distance) {
    return static_cast<std::uint64_t>(std::ceil(distance < 0x1p62 ? distance : 0x1p62));
  };
  return {edges - std::min(edges, whole(reach.below)),
          std::max(edges, std::min(edges + whole(reach.above), whole(most))), confidence};
}

double scale_of(const CountDraw& count) { return static_cast<double>(count.cap) / count.epsilon; }

/// With a drawn cap, in units of D / epsilon. The true count is more often above the release, by
/// the edges that the cap cut off. Both sides are calibrated.
Reach drawn_cap_reach(double miss) {
  const double rarity = std::log(2 / miss);
  return {1.45 * rarity, 3.3 * std::pow(rarity, 1.25)};
}

/// A bound on the sum of Laplace noises. One exceeds x with the chance exp(-x / b). For more,
/// Chernoff's bound with E exp(l X) <= 1 / (1 - l^2 b^2) holds at every l.
double laplace_reach(std::span<const CountDraw> counts, double miss) {
  const double widest = scale_of(std::ranges::max(counts, {}, scale_of));
  double reach = counts.size() == 1 ? widest * std::log(1 / miss) : HUGE_VAL;
  for (int step = 1; step < 200 && counts.size() > 1; ++step) {
    const double rate = step / (200 * widest);
    double exponent = std::log(2 / miss);
    for (const CountDraw& count : counts)
      exponent -= std::log1p(-std::pow(rate * scale_of(count), 2));
    reach = std::min(reach, exponent / rate);
  }
  return reach + static_cast<double>(counts.size());  // For the rounding of each.
}

Interval interval_of(std::uint64_t edges, std::span<const CountDraw> counts,
                     const AddedRelease& kept) {
  const double miss = 1 - kept.confidence;
  double most = 0;
  double scales = 0;
  double squares = 0;
  for (const CountDraw& count : counts) {
    most += static_cast<double>(count.most_edges);
    scales += scale_of(count);
    squares += scale_of(count) * scale_of(count);
  }
  if (kept.cap_is_public) {
    const double reach = laplace_reach(counts, miss);
    return interval_around(edges, {reach, reach}, most, kept.confidence);
  }
  // Noise adds up in squares. What the caps cut off adds up in full.
  const Reach unit = drawn_cap_reach(miss);
  return interval_around(edges, {unit.below * std::sqrt(squares), unit.above * scales}, most,
                         kept.confidence);
}

/// The forecast for a graph that has the released count.
Interval interval_by_model(const Release& release, const AddedRelease& kept) {
  const EstimateOptions& options = kept.options;
  const auto nodes = static_cast<double>(release.nodes);
  const double pairs = nodes * (nodes - 1) / 2;
  if (release.nodes < 4)
    return interval_around(release.edges, {pairs, pairs}, pairs, kept.confidence);
  const Calibration calibration(release.nodes, options);
  const Domain domain = release.stages
                            ? calibration.fine(static_cast<double>(release.stages->coarse_edges))
                        : options.algorithm == Algorithm::coarse ? calibration.coarse()
                                                                 : calibration.joint();
  const PlanOptions typical{.nodes = release.nodes,
                            .degree = std::clamp(release.average_degree, 2 / nodes, nodes - 1.5),
                            .corruption = options.corruption,
                            .confidence = kept.confidence};
  const double error =
      Forecast(typical, release.stages ? release.stages->fine_epsilon : release.epsilon, domain)
          .error();
  return interval_around(release.edges, {error, error}, pairs, kept.confidence);
}

}  // namespace

Interval Release::interval() const {
  const auto& kept = added<AddedRelease>(reserved);
  return kept.counts.empty() ? interval_by_model(*this, kept)
                             : interval_of(edges, kept.counts, kept);
}

std::vector<Group> Release::groups() const { return added<AddedRelease>(reserved).groups; }

std::vector<GroupPair> Release::cells() const {
  const auto& kept = added<AddedRelease>(reserved);
  std::vector<GroupPair> found;
  for (auto from = kept.groups.begin(); from != kept.groups.end(); ++from) {
    for (auto to = from; to != kept.groups.end(); ++to) {
      const CountDraw& count = kept.counts[found.size()];
      const double share =
          static_cast<double>(count.edges) / std::max(1.0, static_cast<double>(count.most_edges));
      found.push_back({from->name, to->name, count.edges,
                       from->size ? std::optional(share) : std::nullopt, count.cap,
                       interval_of(count.edges, {&count, 1}, kept)});
    }
  }
  return found;
}

}  // namespace nodeveil
