#include "publish/table_estimate.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "publish/cell_posterior.hpp"

namespace nodeveil {
namespace {

constexpr double least_variance = 1e-6;
// A normal number is within one deviation of its median between these quantiles.
constexpr double one_deviation_below = 0.16;
constexpr double one_deviation_above = 0.84;

/// An unbiased guess with a variance. The default says nothing.
struct Guess {
  void add(const Guess& other) {
    if (other.precision == 0) return;
    precision += other.precision;
    value += (other.value - value) * other.precision / precision;
  }

  double value = 0;
  double precision = 0;
};

/// Undoes the caps' loss, as it would be at about `likely` edges.
Guess guess_from(const Measurement& measured, double likely, double node_spread) {
  likely = std::max(likely, 0.01);
  const double kept = measured.block.flow(likely, node_spread) / likely;
  return {measured.value / kept,
          kept * kept / (2 * measured.scale * measured.scale + least_variance)};
}

/// The posterior of a total from 0 to `pairs`, under a prior that favours sparse graphs.
Belief belief_from(Guess guess, double pairs, double sparsity_power) {
  constexpr int points = 200;
  const double deviation = guess.precision > 0 ? 1 / std::sqrt(guess.precision) : pairs * 10;
  const double centre = std::clamp(guess.value, 0.0, pairs);
  const double low = std::max(0.0, centre - 8 * deviation);
  const double high = std::min(pairs, centre + 8 * deviation);
  // The grid is even in the logarithm of the total plus this, below which the prior is flat.
  const double offset = 1 + std::sqrt(pairs) / 2;
  const auto at = [&](double point) {
    return (low + offset) * std::pow((high + offset) / (low + offset), point / points) - offset;
  };
  std::array<double, points> cumulative{};
  for (int point = 0; point < points; ++point) {
    const double edges = at(point + 0.5);
    // Laplace noise has the same likelihood for every value beyond an end.
    const double distance = std::abs(edges - centre) / deviation * std::numbers::sqrt2;
    cumulative.at(static_cast<std::size_t>(point)) =
        std::exp(-distance) * std::pow(edges + offset, 1 - sparsity_power);
  }
  std::partial_sum(cumulative.begin(), cumulative.end(), cumulative.begin());
  const auto quantile = [&](double share) {
    return at(0.5 +
              static_cast<double>(std::ranges::lower_bound(cumulative, share * cumulative.back()) -
                                  cumulative.begin()));
  };
  return {quantile(0.5),
          std::log((quantile(one_deviation_above) + 1) / (quantile(one_deviation_below) + 1)) / 2};
}

class PartEstimate {
 public:
  PartEstimate(const TableEvidence& evidence, const TableConstants& constants, Part part)
      : evidence_(evidence),
        constants_(constants),
        part_(part),
        node_spread_(constants.loss_spread * evidence.node_spread),
        cell_spread_(part == within_groups ? constants.within_cell_spread
                                           : constants.between_cell_spread) {
    for (std::size_t cell = 0; cell < layout_.cells.size(); ++cell) {
      if (layout_.cells[cell].part() == part && layout_.cells[cell].block.pairs > 0)
        cells_.push_back(cell);
    }
  }

  void fill(TableBeliefs& beliefs) const {
    if (cells_.empty()) return;
    Belief& total = beliefs.totals.at(part_);
    // What the caps lost depends on the total, so a first guess is improved twice.
    total.edges = layout_.nodes;
    for (int pass = 0; pass < 3; ++pass)
      total =
          belief_from(guess_total(total.edges), layout_.pairs.at(part_), constants_.sparsity_power);
    for (const std::size_t cell : cells_)
      beliefs.cells[cell] = {prior_mean(cell, total.edges), std::hypot(cell_spread_, total.spread)};
    if (!evidence_.rounds.empty()) shrink_cells(total, beliefs.cells);
  }

 private:
  [[nodiscard]] double prior_mean(std::size_t cell, double total) const {
    return std::min(total * layout_.cells[cell].share, layout_.cells[cell].block.pairs);
  }

  /// The best linear guess. Each cell is its share of an unknown level, plus a deviation of its
  /// own.
  [[nodiscard]] Guess guess_total(double likely) const {
    Guess guess;
    if (!evidence_.totals.empty())
      guess = guess_from(evidence_.totals[part_], likely, node_spread_);
    if (evidence_.rounds.empty()) return guess;
    Guess level;
    double seen = 0;
    double unseen_share = 0;
    double variance = least_variance;
    for (const std::size_t cell : cells_) {
      const double share = layout_.cells[cell].share;
      const double mean = prior_mean(cell, likely);
      Guess own;
      for (const auto& round : evidence_.rounds) {
        const Measurement& measured = round[cell];
        own.add(guess_from(
            measured,
            std::max(mean, std::min(measured.value, measured.block.pairs) - 2 * measured.scale),
            node_spread_));
      }
      const double scatter = mean * mean * std::expm1(cell_spread_ * cell_spread_) + mean + 1;
      const double trust = scatter / (scatter + 1 / own.precision);
      level.add({own.value / share, share * share * trust / scatter});
      seen += trust * own.value;
      unseen_share += (1 - trust) * share;
      variance += trust / own.precision;
    }
    guess.add({seen + unseen_share * level.value,
               1 / (variance + unseen_share * unseen_share / level.precision)});
    return guess;
  }

  void shrink_cells(Belief total, std::vector<Belief>& beliefs) const {
    std::vector<CellPosterior> posteriors;
    BySpread weights{};
    for (const std::size_t cell : cells_) {
      CellPosterior::Prior prior{prior_mean(cell, total.edges)};
      for (std::size_t kind = 0; kind < weights.size(); ++kind) {
        const double chance_spread = std::sqrt(std::log1p(1 / (prior.mean + 1)));
        prior.spreads.at(kind) =
            std::hypot(spread_multiples.at(kind) * cell_spread_, total.spread, chance_spread);
      }
      std::vector<Measurement> measurements;
      for (const auto& round : evidence_.rounds) measurements.push_back(round[cell]);
      const BySpread evidence =
          posteriors.emplace_back(prior, measurements, node_spread_, constants_.loss_doubt)
              .log_evidence();
      std::ranges::transform(weights, evidence, weights.begin(), std::plus());
    }
    const double peak = std::ranges::max(weights);
    for (double& weight : weights) weight = std::exp(weight - peak);
    for (CellPosterior& posterior : posteriors) posterior.mix(weights);

    const double share = common_quantile(posteriors, total.edges);
    for (std::size_t at = 0; at < cells_.size(); ++at) {
      const CellPosterior& posterior = posteriors[at];
      beliefs[cells_[at]] = {std::round(posterior.quantile(share)),
                             std::log((posterior.quantile(one_deviation_above) + 1) /
                                      (posterior.quantile(one_deviation_below) + 1)) /
                                 2};
    }
  }

  /// Medians have the least summed error, but add up to too little. Among cells with a given total,
  /// those at one quantile have the least.
  [[nodiscard]] double common_quantile(const std::vector<CellPosterior>& posteriors,
                                       double total) const {
    double low = 0.5;
    double high = std::clamp(constants_.most_quantile, low, 0.95);
    while (high - low > 0.002) {
      const double middle = (low + high) / 2;
      double sum = 0;
      for (const CellPosterior& posterior : posteriors)
        sum += std::round(posterior.quantile(middle));
      (sum < total ? low : high) = middle;
    }
    return low;
  }

  const TableEvidence& evidence_;
  const TableLayout& layout_ = evidence_.layout;
  const TableConstants& constants_;
  Part part_;
  double node_spread_;
  double cell_spread_;
  std::vector<std::size_t> cells_;  // Those that can hold an edge.
};

}  // namespace

TableBeliefs estimate_cells(const TableEvidence& evidence, const TableConstants& constants) {
  TableBeliefs beliefs;
  beliefs.cells.resize(evidence.layout.cells.size());
  for (const Part part : {between_groups, within_groups})
    PartEstimate(evidence, constants, part).fill(beliefs);
  return beliefs;
}

}  // namespace nodeveil
