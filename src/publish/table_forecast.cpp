#include "publish/table_forecast.hpp"

#include <random>

#include "publish/table.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

// A table of many cells varies little between releases, so fewer are made up.
constexpr std::size_t simulated_cells = 6000;
constexpr std::size_t least_simulations = 9;
constexpr std::size_t most_simulations = 201;
// Of the nodes' activity in real networks, which a user seldom knows.
constexpr double usual_node_spread = 0.7;
// As in a release.
constexpr double most_noise = 0x1p64;

/// A table with half of its edges within groups, as far as they fit, whose flows follow the model.
class MadeUpTable final : public TableQueries {
 public:
  MadeUpTable(const TableLayout& layout, const PlanOptions& options, double epsilon,
              std::uint64_t seed)
      : layout_(layout), degree_(options.degree), epsilon_(epsilon), random_(seed) {
    if (const auto top = added<AddedPlanOptions>(options.reserved).max_degree) {
      top_degree_ = static_cast<double>(*top);
      node_spread_ = node_spread_from(top_degree_, 1 / layout.nodes, degree_);
    }
    const double total = degree_ * layout.nodes / 2;
    const double within = std::min(std::max(total / 2, total - layout.pairs[between_groups]),
                                   layout.pairs[within_groups]);
    ByPart<double> sums{};
    for (const TableLayout::Pair& cell : layout.cells) {
      const double spread =
          cell.block.within ? constants_.within_cell_spread : constants_.between_cell_spread;
      sums.at(cell.part()) +=
          cells.emplace_back(cell.share * std::lognormal_distribution(0.0, spread)(random_));
    }
    for (std::size_t at = 0; at < cells.size(); ++at) {
      const TableLayout::Pair& cell = layout.cells[at];
      if (cells[at] == 0) continue;
      const double part = cell.block.within ? within : total - within;
      cells[at] = std::min(part * cells[at] / sums.at(cell.part()), cell.block.pairs);
    }
  }

  CountDraw draw_total(std::uint64_t /*nodes*/, double share, double /*prior_power*/) override {
    const double above = constants_.nodes_above_draw / (share * epsilon_ * layout_.nodes);
    BlockEnd side{layout_.nodes, layout_.nodes - 1};
    const double margin = normal_margin(std::clamp(above, 1 / (2 * layout_.nodes), 0.5));
    side.cap = std::ceil(
        std::min({side.degree_at(margin, degree_, node_spread_), side.partners, top_degree_}));
    const EdgeBlock whole{side, side, true, side.nodes * side.partners / 2};
    const double edges =
        whole.flow(degree_ * side.nodes / 2, node_spread_) + noise(2 * side.cap / share);
    return {static_cast<std::uint64_t>(std::clamp(edges, 0.0, whole.pairs)),
            static_cast<std::uint64_t>(side.cap)};
  }

  std::vector<double> noisy_sizes(double share) override {
    std::vector<double> sizes;
    for (const GroupSize size : layout_.sizes) sizes.push_back(size.likely + noise(2 / share));
    return sizes;
  }

  std::vector<double> noisy_flows(const TablePlan& plan) override {
    std::vector<double> flows;
    for (const FlowCount& count : plan.counts) flows.push_back(noise(1 / count.rate));
    for (std::size_t at = 0; at < cells.size(); ++at) {
      const TableLayout::Pair& cell = layout_.cells[at];
      const std::size_t count = plan.count_of(cell.from, cell.to);
      EdgeBlock block = cell.block;
      const auto cap_of = [&](std::size_t group) {
        const double cap = plan.counts[count].cap_of(group);
        return cap >= top_degree_ ? HUGE_VAL : cap;
      };
      block.first.cap = cap_of(cell.from);
      block.second.cap = cap_of(cell.to);
      if (block.pairs > 0) flows[count] += block.flow(cells[at], node_spread_);
    }
    return flows;
  }

  std::vector<double> cells;

 private:
  double noise(double scale) {
    std::exponential_distribution<double> one_side(std::max(epsilon_ / scale, 1 / most_noise));
    const double up = one_side(random_);
    return std::clamp(up - one_side(random_), -most_noise, most_noise);
  }

  const TableLayout& layout_;
  TableConstants constants_;
  double degree_;
  double epsilon_;
  double top_degree_ = HUGE_VAL;
  double node_spread_ = usual_node_spread;
  std::mt19937_64 random_;
};

double quantile_of(std::vector<double> values, double share) {
  std::ranges::sort(values);
  return values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
}

}  // namespace

TableForecast forecast_table(const PlanOptions& options, double epsilon) {
  const auto& more = added<AddedPlanOptions>(options.reserved);
  TableRequest request{{}, epsilon, options.confidence, more.cap};
  std::vector<GroupSize> sizes;
  for (const std::uint64_t size : more.group_sizes) {
    request.groups.push_back({"", more.secret_groups ? std::nullopt : std::optional(size)});
    sizes.push_back({static_cast<double>(size), static_cast<double>(size)});
  }
  const TableLayout layout(sizes, TableConstants().size_power);
  std::vector<double> summed;
  std::vector<double> of_total;
  std::vector<double> below;
  std::vector<double> above;
  while (summed.size() <
         std::clamp(simulated_cells / layout.cells.size(), least_simulations, most_simulations)) {
    MadeUpTable truth(layout, options, epsilon, summed.size());
    const PublishedTable table = publish_table(truth, request);
    double& error = summed.emplace_back();
    double bias = 0;
    for (std::size_t at = 0; at < table.cells.size(); ++at) {
      const double difference = static_cast<double>(table.cells[at].edges) - truth.cells[at];
      error += std::abs(difference);
      bias += difference;
    }
    of_total.push_back(std::abs(bias));
    below.push_back(static_cast<double>(table.total.edges - table.total.interval.low));
    above.push_back(static_cast<double>(table.total.interval.high - table.total.edges));
  }
  return {quantile_of(summed, 0.5),
          quantile_of(of_total, options.confidence),
          {quantile_of(below, 0.5), quantile_of(above, 0.5)}};
}

}  // namespace nodeveil
