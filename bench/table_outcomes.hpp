#pragma once

#include "block_graphs.hpp"
#include "trusted/release/options.hpp"

namespace nodeveil::bench {

inline constexpr std::array usual_epsilons{0.25, 1.0, 4.0};

struct Coverage {
  void add(Interval interval, double truth) {
    hits +=
        static_cast<double>(interval.low) <= truth && truth <= static_cast<double>(interval.high)
            ? 1
            : 0;
    ++trials;
  }
  [[nodiscard]] double percent() const { return 100 * hits / trials; }

  double hits = 0;
  double trials = 0;
};

/// A network's true cells, and their numbers of pairs.
struct TrueTable {
  explicit TrueTable(const Network& network) {
    const Release exact = estimate(
        network.graph, EstimateOptions{1e12}.set_cap(max_nodes).set_groups(network.groups));
    nodes = static_cast<double>(exact.nodes);
    for (const Group& group : exact.groups()) sizes.push_back(group.size.value_or(0));
    for (std::size_t from = 0; from < sizes.size(); ++from) {
      for (std::size_t to = from; to < sizes.size(); ++to)
        pairs.push_back(static_cast<double>(from == to ? sizes[from] * (sizes[from] - 1) / 2
                                                       : sizes[from] * sizes[to]));
    }
    for (const GroupPair& cell : exact.cells()) {
      total += cells.emplace_back(cell.edges);
      within += cell.from == cell.to ? cells.back() : 0;
    }
  }

  double nodes = 0;
  std::vector<std::uint64_t> sizes;
  std::vector<double> cells;
  std::vector<double> pairs;
  double total = 0;
  double within = 0;
};

/// Many releases of one table. Errors are shares of the edges.
struct TableOutcomes {
  void add(const PublishedTable& table, const TrueTable& truth) {
    double error = 0;
    double width = 0;
    for (std::size_t at = 0; at < table.cells.size(); ++at) {
      const GroupPair& cell = table.cells[at];
      error += std::abs(static_cast<double>(cell.edges) - truth.cells[at]);
      width += static_cast<double>(cell.interval.high - cell.interval.low);
      (cell.from == cell.to ? within : between).add(cell.interval, truth.cells[at]);
    }
    errors.push_back(error / truth.total);
    widths.push_back(width);
    double total_error = 0;
    for (const auto& [sum, edges] : {std::pair{table.summary.within, truth.within},
                                     {table.summary.between, truth.total - truth.within},
                                     {table.total, truth.total}}) {
      totals.add(sum.interval, edges);
      total_error += std::abs(static_cast<double>(sum.edges) - edges);
    }
    total_errors.push_back(total_error / (2 * truth.total));
  }

  [[nodiscard]] double mean_width() const {
    return std::reduce(widths.begin(), widths.end()) / static_cast<double>(widths.size());
  }

  std::vector<double> errors;
  std::vector<double> total_errors;
  std::vector<double> widths;
  Coverage within;
  Coverage between;
  Coverage totals;
};

/// The rival: Laplace noise of scale (n - 1) / epsilon on each cell, or twice that with secret
/// groups. Its counts and 90% intervals are clamped to what the sizes allow.
inline TableOutcomes plain_laplace(const TrueTable& truth, double epsilon, bool secret = false) {
  const double scale = (secret ? 2 : 1) * (truth.nodes - 1) / epsilon;
  std::mt19937_64 random(1);
  std::exponential_distribution<double> one_side(1 / scale);
  TableOutcomes outcomes;
  while (outcomes.errors.size() < 400) {
    double& error = outcomes.errors.emplace_back();
    double& width = outcomes.widths.emplace_back();
    for (std::size_t at = 0; at < truth.cells.size(); ++at) {
      const double up = one_side(random);
      const double noisy = truth.cells[at] + up - one_side(random);
      const auto clamped = [&](double shift) {
        return std::clamp(noisy + shift, 0.0, truth.pairs[at]);
      };
      error += std::abs(clamped(0) - truth.cells[at]) / truth.total;
      width += clamped(scale * std::log(10)) - clamped(-scale * std::log(10));
    }
  }
  return outcomes;
}

}  // namespace nodeveil::bench
