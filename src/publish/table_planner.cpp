#include "publish/table_planner.hpp"

#include <cmath>
#include <numeric>

#include "publish/noise_split.hpp"

namespace nodeveil {
namespace {

// Beyond these, every choice is the same, and the arithmetic would overflow. At the least, a noise
// scale is above 2^64, where answers are clamped.
constexpr double least_planned_epsilon = 1e-20;
constexpr double most_planned_epsilon = 1e9;
// No step before the last may take more than this.
constexpr double most_early_share = 0.3;
// For secret sizes. They only guide the caps and the prior, so rough ones do.
constexpr double sizes_share = 0.08;
// The sizes of groups are taken to differ by about this share of their mean.
constexpr double size_variation = 0.7;
// A secret size is taken to be at most this many noise scales above its measurement.
constexpr double size_margin = 3;
// The spread of a cell's edges about an even share, before anything is measured.
constexpr double unmeasured_cell_spread = 0.8;
// With so little noise that even this many nodes above a cap would cost more, no cap is to cut.
constexpr double negligible_nodes_above = 0.02;

std::uint32_t whole_cap(double cap, double partners) {
  return static_cast<std::uint32_t>(
      std::max(1.0, std::min({std::round(cap), std::ceil(partners), double{max_nodes}})));
}

std::vector<GroupSize> public_sizes(const TableRequest& request) {
  std::vector<GroupSize> sizes;
  for (const Group& group : request.groups) {
    const auto size = static_cast<double>(group.size.value_or(max_nodes));
    sizes.push_back({size, size});
  }
  return sizes;
}

/// Shrinks the noisy sizes towards their mean.
std::vector<GroupSize> secret_sizes(const std::vector<double>& noisy, double scale) {
  const auto bounded = [](double size) { return std::clamp<double>(size, 2, max_nodes); };
  const auto count = static_cast<double>(noisy.size());
  const double mean =
      bounded(std::max(std::reduce(noisy.begin(), noisy.end()) / count, scale / std::sqrt(count)));
  const double scatter = std::pow(size_variation * mean, 2);
  const double trust = scatter / (scatter + 2 * scale * scale);
  std::vector<GroupSize> sizes;
  for (const double size : noisy) {
    const double likely = bounded(std::max(std::lerp(mean, size, trust), size - 2 * scale));
    sizes.push_back({likely, std::ceil(bounded(std::max(likely, size) + size_margin * scale))});
  }
  return sizes;
}

std::vector<Measurement> measure_cells(TableQueries& queries, const TablePlan& plan,
                                       const TableLayout& layout, double epsilon) {
  const std::vector<double> values = queries.noisy_flows(plan);
  std::vector<Measurement> round;
  for (std::size_t at = 0; at < values.size(); ++at) {
    const TableLayout::Pair& cell = layout.cells[at];
    const FlowCount& count = plan.counts[at];
    Measurement& measured = round.emplace_back(Measurement{cell.block});
    if (count.caps.empty()) continue;
    measured = {cell.block, values[at], 1 / count.rate / epsilon};
    measured.block.first.cap = count.cap_of(cell.from);
    measured.block.second.cap = count.cap_of(cell.to);
  }
  return round;
}

class Planner {
 public:
  Planner(TableQueries& queries, const TableRequest& request, const TableConstants& constants)
      : queries_(queries),
        constants_(constants),
        secret_(request.is_secret()),
        epsilon_(std::clamp(request.epsilon, least_planned_epsilon, most_planned_epsilon)),
        evidence_{{secret_ ? secret_sizes(queries.noisy_sizes(take(sizes_share)),
                                          2 / (sizes_share * epsilon_))
                           : public_sizes(request),
                   constants.size_power},
                  constants.blind_node_spread} {}

  TableEvidence run() && {
    draw_busiest_degree();
    if (pilot_has_signal()) {
      measure_round(even_beliefs(), take(constants_.pilot_share));
    } else {
      measure_totals();
    }
    measure_round(estimate_cells(evidence_, constants_).cells, left_);
    return std::move(evidence_);
  }

 private:
  double take(double share) {
    share = std::min(share, most_early_share);
    left_ -= share;
    return share;
  }
  [[nodiscard]] double size() const { return epsilon_ * layout_.nodes; }
  [[nodiscard]] double groups() const { return static_cast<double>(layout_.sizes.size()); }
  /// A node that can move between groups bears on about twice the cells.
  [[nodiscard]] double cells_touched() const { return secret_ ? 2 * groups() - 1 : groups(); }

  void draw_busiest_degree() {
    const double wanted = constants_.draw_share * std::pow(size() / 1000, -constants_.draw_decay);
    if (std::min(wanted, most_early_share) * size() < constants_.least_draw_size) return;
    const double share = take(wanted);
    const CountDraw drawn = queries_.draw_total(static_cast<std::uint64_t>(layout_.nodes), share,
                                                constants_.draw_prior_power);
    top_degree_ = static_cast<double>(drawn.cap);
    drawn_edges_ = std::max(1.0, static_cast<double>(drawn.edges));
    const double spread =
        node_spread_from(top_degree_, constants_.nodes_above_draw / (share * size()),
                         2 * drawn_edges_ / layout_.nodes);
    evidence_.node_spread =
        constants_.most_node_spread * std::tanh(spread / constants_.most_node_spread);
  }

  [[nodiscard]] bool pilot_has_signal() const {
    const double noise = top_degree_ * cells_touched() / (constants_.pilot_share * epsilon_);
    return drawn_edges_ / static_cast<double>(layout_.cells.size()) >
           constants_.least_pilot_signal * noise;
  }

  /// Half of the edges in each part.
  [[nodiscard]] std::vector<Belief> even_beliefs() const {
    std::vector<Belief> beliefs;
    for (const TableLayout::Pair& cell : layout_.cells)
      beliefs.push_back(
          {std::min(drawn_edges_ * cell.share / 2, cell.block.pairs), unmeasured_cell_spread});
    return beliefs;
  }

  void measure_totals() {
    TablePlan plan(layout_.sizes.size());
    plan.counts.resize(2);
    ByPart<std::vector<double>> partners{std::vector<double>(plan.groups),
                                         std::vector<double>(plan.groups)};
    for (const TableLayout::Pair& cell : layout_.cells) {
      plan.assign(cell.from, cell.to, cell.part());
      partners.at(cell.part())[cell.from] += cell.block.first.partners;
      if (cell.from != cell.to) partners.at(cell.part())[cell.to] += cell.block.second.partners;
    }
    for (const Part part : {between_groups, within_groups}) {
      for (std::size_t group = 0; group < plan.groups; ++group) {
        if (partners.at(part)[group] > 0)
          plan.counts[part].caps[group] = whole_cap(top_degree_, partners.at(part)[group]);
      }
    }
    const double share = constants_.totals_share *
                         std::pow(size() / 100, -constants_.totals_decay) *
                         std::pow(groups() / 4, constants_.totals_growth);
    split_noise(plan, {1, 1}, take(share), secret_);
    const std::vector<double> values = queries_.noisy_flows(plan);
    for (const Part part : {between_groups, within_groups}) {
      const BlockEnd side{layout_.nodes, std::ranges::max(partners.at(part)), top_degree_};
      evidence_.totals.push_back({{side, side, true, layout_.pairs.at(part)},
                                  values[part],
                                  1 / (plan.counts[part].rate * epsilon_)});
    }
  }

  /// Raising a cap by 1 keeps an edge for each node above it, and adds scale / cap to the noise.
  [[nodiscard]] std::uint32_t cap_for(const EdgeBlock& block, const BlockEnd& side, Belief belief,
                                      double scale_over_cap) const {
    const double above = constants_.nodes_above_cap * scale_over_cap;
    const double margin =
        std::max(constants_.least_cap_margin, normal_margin(std::min(above / side.nodes, 0.5)));
    const double mean = block.mean_degree(
        side,
        std::min(std::max(belief.edges, 0.5) * std::exp(constants_.cap_caution * belief.spread),
                 block.pairs));
    const double cap =
        (block.within ? constants_.within_cap_factor : constants_.between_cap_factor) *
        side.degree_at(margin, mean, std::hypot(evidence_.node_spread, belief.spread));
    return whole_cap(above < negligible_nodes_above ? top_degree_ : cap, side.partners);
  }

  /// The caps and the noise depend on each other, so both are chosen twice.
  void measure_round(const std::vector<Belief>& beliefs, double share) {
    TablePlan plan = layout_.plan_of_cells();
    std::vector<double> weights(plan.counts.size(), 1);
    for (const bool is_first : {true, false}) {
      for (std::size_t at = 0; at < plan.counts.size(); ++at) {
        const auto& [from, to, block, prior_share] = layout_.cells[at];
        if (block.pairs == 0) continue;
        FlowCount& count = plan.counts[at];
        const double scale = 1 / (count.rate * epsilon_);
        const double scale_over_cap = is_first
                                          ? cells_touched() / (share * epsilon_)
                                          : scale / std::max(count.cap_of(from), count.cap_of(to));
        count.caps[from] = cap_for(block, block.first, beliefs[at], scale_over_cap);
        count.caps[to] = cap_for(block, block.second, beliefs[at], scale_over_cap);
        const double drowned = is_first ? 0 : scale / (beliefs[at].edges + 1);
        weights[at] = (block.within ? constants_.within_weight : 1) *
                      std::pow(1 + drowned * drowned, -constants_.signal_power);
      }
      split_noise(plan, weights, share, secret_);
    }
    evidence_.rounds.push_back(measure_cells(queries_, plan, layout_, epsilon_));
  }

  TableQueries& queries_;
  const TableConstants& constants_;
  bool secret_;
  double epsilon_;
  double left_ = 1;
  TableEvidence evidence_;
  const TableLayout& layout_ = evidence_.layout;
  double top_degree_ = max_nodes;
  double drawn_edges_ = 0;
};

}  // namespace

TableEvidence measure_table(TableQueries& queries, const TableRequest& request,
                            const TableConstants& constants) {
  return Planner(queries, request, constants).run();
}

TablePlan plan_with_public_cap(const TableLayout& layout, std::uint64_t cap, bool secret) {
  TablePlan plan = layout.plan_of_cells();
  for (std::size_t at = 0; at < plan.counts.size(); ++at) {
    const TableLayout::Pair& cell = layout.cells[at];
    const std::uint32_t own = whole_cap(
        static_cast<double>(cap), std::max(cell.block.first.partners, cell.block.second.partners));
    plan.counts[at] = {{{cell.from, own}, {cell.to, own}}, 1.0 / own};
  }
  spend_share(plan, 1, secret);
  return plan;
}

TableEvidence measure_with_public_cap(TableQueries& queries, const TableRequest& request) {
  TableEvidence evidence{{public_sizes(request), 2}};
  const TablePlan plan =
      plan_with_public_cap(evidence.layout, request.cap.value_or(max_nodes), request.is_secret());
  evidence.rounds.push_back(measure_cells(queries, plan, evidence.layout, request.epsilon));
  return evidence;
}

}  // namespace nodeveil
