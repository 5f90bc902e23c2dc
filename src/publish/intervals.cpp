// What a release's accessors make of its draws.

#include <algorithm>

#include "publish/model_forecast.hpp"
#include "publish/reach.hpp"
#include "trusted/release/calibration.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// For a graph that has the released count. Fewer than 4 nodes have no forecast.
std::optional<ModelForecast> forecast_for(const Release& release, const AddedRelease& kept) {
  if (release.nodes < 4) return std::nullopt;
  const EstimateOptions& options = kept.options;
  const auto nodes = static_cast<double>(release.nodes);
  const Calibration calibration(release.nodes, options);
  const Domain domain = release.stages
                            ? calibration.fine(static_cast<double>(release.stages->coarse_edges))
                        : options.algorithm == Algorithm::coarse ? calibration.coarse()
                                                                 : calibration.joint();
  const PlanOptions typical{.nodes = release.nodes,
                            .degree = std::clamp(release.average_degree, 2 / nodes, nodes - 1.5),
                            .spread = options.spread,
                            .corruption = options.corruption,
                            .confidence = kept.confidence};
  return ModelForecast(typical, calibration, domain,
                       release.stages ? 1 - calibration.coarse_share() : 1);
}

Interval interval_by_model(const Release& release, const AddedRelease& kept) {
  const auto nodes = static_cast<double>(release.nodes);
  const double pairs = nodes * (nodes - 1) / 2;
  const auto forecast = forecast_for(release, kept);
  return interval_around(
      release.edges, forecast ? forecast->reach(kept.fit_level.value_or(0)) : Reach{pairs, pairs},
      pairs, kept.confidence);
}

}  // namespace

Interval Release::interval() const {
  const auto& kept = added<AddedRelease>(reserved);
  if (kept.table) return kept.table->total.interval;
  if (!kept.count) return interval_by_model(*this, kept);
  const CountDraw& count = *kept.count;
  const double scale = static_cast<double>(count.cap) / count.epsilon;
  const double noise = laplace_reach({&scale, 1}, kept.confidence);
  return interval_around(
      edges,
      kept.cap_is_public ? Reach{noise, noise} : drawn_cap_reach(count, nodes, kept.confidence),
      static_cast<double>(count.most_edges), kept.confidence);
}

std::optional<Fit> Release::fit() const {
  const auto& kept = added<AddedRelease>(reserved);
  if (!kept.fit_level) return std::nullopt;
  const auto forecast = forecast_for(*this, kept);
  return forecast ? forecast->fit(*kept.fit_level) : Fit{.undetected = nodes};
}

std::vector<Group> Release::groups() const { return added<AddedRelease>(reserved).groups; }

std::vector<GroupPair> Release::cells() const {
  const auto& kept = added<AddedRelease>(reserved).table;
  return kept ? kept->cells : std::vector<GroupPair>();
}

std::optional<TableSummary> Release::table() const {
  const auto& kept = added<AddedRelease>(reserved).table;
  return kept ? std::optional(kept->summary) : std::nullopt;
}

}  // namespace nodeveil
