// With C = B / tolerance and the testers' shares p+ and p-, the remover pays
//
//   sum x / 2 + sum over both signs of p+- (+-<C o Z, W+-> - z . (1 - w+-)) / 2.
//
// Plain best replies would circle the saddle point. So a node whose moves reverse is damped, and
// while the play is unsettled, a smoothing penalty on |v|^2 draws undecided nodes to the centre.

#include "search/spectral/spectral_game.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace nodeveil {
namespace {

// The perturbation starts every row off the first axis, and keeps unused axes from underflowing.
constexpr float first_perturbation = 0.05F;
constexpr float least_perturbation = 1e-4F;
constexpr float first_smoothing = 0.05F;
constexpr float least_smoothing = 1e-6F;
constexpr float first_damping = 0.2F;
constexpr float overshoot = 0.3F;
// The regret says little until both sides have answered a new candidate.
constexpr std::uint64_t least_sweeps = 3;

/// Rises while the cosine between a node's successive moves is below 0.6.
float adapted_damping(float damping, const FactorRow& move, const FactorRow& last_move) {
  const float lengths = move.norm() * last_move.norm();
  if (!(lengths > 0)) return damping;
  const float cosine = dot(move, last_move) / lengths;
  return std::clamp(damping * (1 + 0.3F * (0.6F - cosine)), 0.1F, 100.0F);
}

template <std::size_t count>
Strategy strategy_of(const std::vector<FactorRows<count>>& rows, std::size_t player) {
  Strategy strategy{FactorRow::rank, {}};
  for (const FactorRows<count>& node : rows) {
    for (std::size_t axis = 0; axis < FactorRow::rank; ++axis)
      strategy.rows.push_back(node[player][axis]);
  }
  return strategy;
}

}  // namespace

SpectralGame::SpectralGame(const Adjacency& graph, SpectralQuery query)
    : graph_(&graph),
      query_(query),
      nodes_(graph.nodes()),
      perturbation_(first_perturbation),
      smoothing_(first_smoothing) {
  FactorRow kept;
  kept.add_at(0, 1);
  remover_.assign(nodes(), {kept});
  testers_.assign(nodes(), {kept, kept});
  std::minstd_rand random;  // Any generic directions will do.
  for (NodeState& node : nodes_) {
    node.damping = first_damping;
    for (std::size_t axis = 1; axis < FactorRow::rank; ++axis) {
      node.perturbation.add_at(axis, (static_cast<float>(random()) * 0x1p-30F - 1) / 2);
    }
  }
}

void SpectralGame::turn_to(SpectralQuery query) {
  // The further the score may move, the more of a cold start's perturbation and smoothing come
  // back.
  const double apart = std::abs(query.edges - query_.edges) / query.tolerance;
  const auto cold = static_cast<float>(std::min(1.0, 20 * apart / static_cast<double>(nodes())));
  perturbation_ = std::max(perturbation_, cold * first_perturbation);
  smoothing_ = std::max(smoothing_, cold * first_smoothing);
  for (NodeState& node : nodes_) node.damping = std::min(node.damping, 1.0F);
  mix_.wake();
  query_ = query;
  sweeps_ = 0;
}

void SpectralGame::play(std::uint64_t limit, double gap) {
  const auto order = static_cast<double>(nodes());
  for (std::uint64_t played = 1; played <= limit; ++played) {
    regret_ = smoothing_cost_ = 0;
    const double lead = move_testers();
    mix_.follow(lead / order);
    move_remover();
    ++sweeps_;

    perturbation_ = std::max(0.85F * perturbation_, least_perturbation);
    const bool settling = smoothing_ * smoothing_ > 9 * regret_ / order;
    smoothing_ =
        std::clamp(smoothing_ * (settling ? 0.9F : 1.03F), least_smoothing, 2 * first_smoothing);
    // Nodes that moved together would gain a few times what they can gain one by one.
    const double mix_regret = std::max(lead * (1 - mix_.share()), -lead * mix_.share()) / 2;
    if (played >= least_sweeps && 4 * regret_ + smoothing_cost_ + mix_regret < gap) return;
  }
}

float SpectralGame::density() const {
  return static_cast<float>(query_.density(static_cast<double>(nodes())));
}

// The damped reply maximises gradient . v - smoothing |v|^2 / 2 - damping |v - old v|^2 / 2.
float SpectralGame::reply(FactorRow& row, const FactorRow& field, const NodeState& node,
                          float smoothing) {
  FactorRow old = 2 * row;
  old.add_at(0, -1);
  FactorRow gradient = field;
  gradient.add(perturbation_, node.perturbation);
  const float pull = gradient.norm();
  const float price = std::max(pull, smoothing);
  const float best = pull * pull / price * (1 - smoothing / price / 2);
  regret_ += (best - dot(gradient, old) + smoothing * dot(old, old) / 2) / 2;
  smoothing_cost_ += smoothing * (1 - dot(old, old)) / 4;

  gradient.add(node.damping, old);
  FactorRow moved =
      (1 + overshoot) / std::max(gradient.norm(), node.damping + smoothing) * gradient;
  moved.add(-overshoot, old);
  row = 0.5F / std::max(1.0F, moved.norm()) * moved;
  row.add_at(0, 0.5F);
  return price;
}

double SpectralGame::move_testers() {
  const auto scale = static_cast<float>(1 / query_.tolerance);
  const float diagonal = -density() * scale;
  double lead = 0;
  const auto update = [&](Node node, const FactorRows<2>& field) {
    const float kept = remover_[node][0][0];
    // At a removed node the testers earn nothing, but their threat must stay.
    const float smoothing = std::max(kept, 1e-3F) * smoothing_;
    for (std::size_t side = 0; side < 2; ++side) {
      const float sign = side == 0 ? 1 : -1;
      const float linear = kept * (1 + sign * diagonal);
      FactorRow gradient = 2 * sign * field[side];
      gradient.add_at(0, linear);
      FactorRow& row = testers_[node][side];
      nodes_[node].prices[side] = reply(row, gradient, nodes_[node], smoothing);
      lead += dot(row, field[side]) + sign * linear * row[0];
    }
  };
  sweep_factors<1, 2>(*graph_, density(), remover_, {scale}, testers_, update);
  return lead;
}

void SpectralGame::move_remover() {
  const auto scale = static_cast<float>(1 / query_.tolerance);
  const float diagonal = -density() * scale;
  const float expected_degree = density() * static_cast<float>(nodes());
  const auto first = static_cast<float>(mix_.share());
  const float second = 1 - first;
  const auto update = [&](Node node, const FactorRows<1>& field) {
    FactorRow gradient = -1 * field[0];
    gradient.add_at(0, 1 - first * testers_[node][0][0] * (1 + diagonal) / 2 -
                           second * testers_[node][1][0] * (1 - diagonal) / 2);
    NodeState& state = nodes_[node];
    FactorRow& row = remover_[node][0];
    FactorRow move = -1 * row;
    state.prices[2] = reply(row, gradient, state, smoothing_);
    move.add(1, row);
    // A node far from the expected degree couples the players tightly, even while it rests.
    const auto degree = static_cast<float>(node < graph_->stored() ? graph_->degree(node) : 0);
    state.damping = std::max(adapted_damping(state.damping, move, state.last_move),
                             scale * std::abs(degree - expected_degree) / 10);
    state.last_move = move;
  };
  sweep_factors<2, 1>(*graph_, density(), testers_, {first * scale, -second * scale}, remover_,
                      update);
}

SpectralPoint SpectralGame::point() const {
  // A larger graph or a longer game wants a finer shift, so it searches harder.
  const auto steps =
      static_cast<std::size_t>(4 * std::cbrt(nodes())) + std::min<std::size_t>(sweeps_ / 8, 150);
  const auto hint = [&](std::size_t player) {
    std::vector<double> found;
    for (const NodeState& node : nodes_) found.push_back(node.prices[player]);
    return found;
  };
  return {strategy_of(remover_, 0),
          {strategy_of(testers_, 0), strategy_of(testers_, 1)},
          mix_.share(),
          {hint(0), hint(1)},
          hint(2),
          steps};
}

}  // namespace nodeveil
