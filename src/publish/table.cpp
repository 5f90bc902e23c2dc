#include "publish/table.hpp"

#include <cmath>
#include <numbers>

#include "publish/reach.hpp"

namespace nodeveil {
namespace {

constexpr double most_table_edges = 0x1p62;
// A cell below this many noise scales could as well be empty. Under half an edge, noise is
// harmless.
constexpr double signal_scales = 2;
constexpr double harmless_scale = 0.5;

// The cells' caps cut more than a total's, and what they cut is harder to tell.
constexpr double cells_handicap = 2;

std::uint64_t whole_edges(double edges) {
  return static_cast<std::uint64_t>(std::clamp(edges, 0.0, most_table_edges));
}

/// A cell, part or table, with how far below and above it the truth may be.
struct Bounded {
  [[nodiscard]] Interval interval(double confidence) const {
    return interval_around(whole_edges(edges),
                           {std::max(reach.below, 0.0), std::max(reach.above, 0.0)}, pairs,
                           confidence);
  }

  /// A sum may be too low by as much as any of its terms.
  void allow_for(const Bounded& term) {
    reach.above = std::max(reach.above, std::min(term.reach.above, term.pairs - term.edges));
  }

  double edges = 0;
  Reach reach;
  double pairs = 0;
};

struct BoundedTable {
  std::vector<Bounded> cells;
  ByPart<Bounded> parts;
  Bounded total;
};

/// Each cell is its measurement, and every bound is proved if no degree exceeds the cap.
BoundedTable bound_with_public_cap(const TableEvidence& evidence, double confidence) {
  BoundedTable table;
  ByPart<std::vector<double>> scales;
  for (const Measurement& measured : evidence.rounds.back()) {
    const double reach = laplace_reach({&measured.scale, 1}, confidence);
    // A half goes to the even neighbour, which adds no bias.
    const double edges = std::clamp(std::nearbyint(measured.value), 0.0, measured.block.pairs);
    table.cells.push_back({edges, {reach, reach}, measured.block.pairs});
    const Part part = measured.block.within ? within_groups : between_groups;
    table.parts.at(part).edges += edges;
    scales.at(part).push_back(measured.scale);
  }
  std::vector<double> all_scales;
  for (const Part part : {between_groups, within_groups}) {
    // Raising a negative cell to 0 biases a sum, so its bound is around the measurements' own sum.
    double moved = table.parts.at(part).edges;
    for (const Measurement& measured : evidence.rounds.back())
      moved -= measured.block.within == (part == within_groups) ? measured.value : 0;
    const double reach = laplace_reach(scales.at(part), confidence);
    table.parts.at(part).reach = {reach + moved, reach - moved};
    table.total.reach = {table.total.reach.below + moved, table.total.reach.above - moved};
    all_scales.insert(all_scales.end(), scales.at(part).begin(), scales.at(part).end());
  }
  const double reach = laplace_reach(all_scales, confidence);
  table.total.reach = {table.total.reach.below + reach, table.total.reach.above + reach};
  return table;
}

/// A total lies from `low` less the noise to `high` plus the noise.
struct TotalRange {
  double low = 0;
  double high = 0;
  double noise = 0;
};

/// From the sum of a part's cells, or from its own measurement unless that is far noisier.
TotalRange range_of_part(const TableEvidence& evidence, const TableBeliefs& beliefs, Part part,
                         double rarity, double doubted_spread) {
  double sum = 0;
  double squares = 0;

  double edges = 1;
  double flows = 1;
  for (std::size_t at = 0; at < beliefs.cells.size(); ++at) {
    if (evidence.layout.cells[at].part() != part) continue;
    const Measurement& measured = evidence.rounds.back()[at];
    sum += measured.value;
    squares += measured.scale * measured.scale;

    edges += beliefs.cells[at].edges;
    flows += measured.block.flow(beliefs.cells[at].edges, doubted_spread);
  }
  // The larger of the quantiles of one Laplace noise and of a normal one, with this variance.
  const double noise =
      std::max(rarity, normal_margin(std::exp(-rarity) / 2) * std::numbers::sqrt2) *
      std::sqrt(squares);
  const TotalRange of_cells{sum, (sum + noise) * edges / flows - noise, noise};
  if (evidence.totals.empty() ||
      cells_handicap * (noise + of_cells.high - sum) < rarity * evidence.totals[part].scale)
    return of_cells;
  const Measurement& own = evidence.totals[part];
  const double own_noise = rarity * own.scale;
  return {own.value, own.block.edges_for(own.value + own_noise, doubted_spread) - own_noise,
          own_noise};
}

/// Intervals owe nothing to the prior. The low side takes no edge to be lost to the caps, and the
/// high side takes heavy tails.
BoundedTable bound_estimate(const TableEvidence& evidence, double confidence,
                            const TableConstants& constants) {
  const TableBeliefs beliefs = estimate_cells(evidence, constants);
  const double rarity = -std::log1p(-confidence);
  const double doubted_spread = constants.doubted_spread_factor * evidence.node_spread +
                                constants.doubted_spread_margin * rarity / std::numbers::ln10;
  BoundedTable table;
  for (std::size_t at = 0; at < beliefs.cells.size(); ++at) {
    const Measurement& measured = evidence.rounds.back()[at];
    const double edges = beliefs.cells[at].edges;
    const double noise = rarity * measured.scale;
    const double high = measured.block.edges_for(measured.value + noise, doubted_spread);
    table.cells.push_back(
        {edges, {edges - (measured.value - noise), high - edges}, measured.block.pairs});
    table.parts.at(evidence.layout.cells[at].part()).edges += edges;
  }
  const auto reach_of = [](const TotalRange& range, double edges) {
    return Reach{edges - (range.low - range.noise), range.high + range.noise - edges};
  };
  TotalRange whole;
  for (const Part part : {between_groups, within_groups}) {
    if (evidence.layout.pairs.at(part) == 0) continue;
    const TotalRange range = range_of_part(evidence, beliefs, part, rarity, doubted_spread);
    table.parts.at(part).reach = reach_of(range, table.parts.at(part).edges);
    whole = {whole.low + range.low, whole.high + range.high, std::hypot(whole.noise, range.noise)};
  }
  table.total.reach =
      reach_of(whole, table.parts[between_groups].edges + table.parts[within_groups].edges);
  return table;
}

}  // namespace

PublishedTable publish_table(TableQueries& queries, const TableRequest& request,
                             const TableConstants& constants) {
  const TableEvidence evidence = request.cap ? measure_with_public_cap(queries, request)
                                             : measure_table(queries, request, constants);
  BoundedTable bounded = request.cap ? bound_with_public_cap(evidence, request.confidence)
                                     : bound_estimate(evidence, request.confidence, constants);
  for (std::size_t at = 0; at < bounded.cells.size(); ++at)
    bounded.parts.at(evidence.layout.cells[at].part()).allow_for(bounded.cells[at]);
  for (const Part part : {between_groups, within_groups}) {
    bounded.parts.at(part).pairs = evidence.layout.pairs.at(part);
    bounded.total.allow_for(bounded.parts.at(part));
    bounded.total.pairs += bounded.parts.at(part).pairs;
    bounded.total.edges += bounded.parts.at(part).edges;
  }
  const auto as_total = [&](const Bounded& sum) {
    return Total{whole_edges(sum.edges), sum.interval(request.confidence)};
  };
  PublishedTable table{
      .total = as_total(bounded.total),
      .summary = {as_total(bounded.parts[within_groups]), as_total(bounded.parts[between_groups])}};
  double drowned = 0;
  double weight = 0;
  for (std::size_t at = 0; at < bounded.cells.size(); ++at) {
    const Bounded& cell = bounded.cells[at];
    const TableLayout::Pair& pair = evidence.layout.cells[at];
    const Measurement& measured = evidence.rounds.back()[at];
    table.cells.push_back(
        {request.groups[pair.from].name, request.groups[pair.to].name, whole_edges(cell.edges),
         request.is_secret() ? std::nullopt : std::optional(cell.edges / std::max(1.0, cell.pairs)),
         whole_edges(std::max(measured.block.first.cap, measured.block.second.cap)),
         cell.interval(request.confidence)});
    table.summary.measurements.push_back({measured.value, measured.scale});
    // A cell counts by its edges, so that a few empty ones do not condemn a good table.
    weight += cell.edges + 1;
    if (measured.scale > harmless_scale && cell.edges < signal_scales * measured.scale)
      drowned += cell.edges + 1;
  }
  table.summary.mostly_noise = 2 * drowned > weight;
  return table;
}

}  // namespace nodeveil
