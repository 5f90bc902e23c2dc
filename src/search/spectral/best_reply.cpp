#include "search/spectral/best_reply.hpp"

#include <algorithm>

namespace nodeveil {

BestReply::BestReply(const SpectralGame& game, Player player)
    : game_(game),
      player_(player),
      device_(game.device()),
      ascent_(device_, game.rank(), {.damping_decay = game.control().constants.damping_decay}) {}

double BestReply::total_of(const Reduction& terms) const {
  device_.backend->sum(terms, game_.nodes(), view().value);
  return device_.backend->fetch(view().value, 1).front();
}

void BestReply::start(double precision) {
  if (is_tester()) removed_ = total_of(Removed{game_.rows_of(Player::remover)});
  // Tilting every row this far costs less than the precision.
  const auto least = static_cast<float>(std::sqrt(precision / static_cast<double>(game_.nodes())));
  device_.backend->run(
      ShakeRows{game_.rows_of(player_), game_.rank(), device_.kernels->directions(),
                game_.control().constants.shake, least, view().rows},
      game_.nodes() * game_.rank());
  ascent_.restart();
  pose_problem();
}

// These are the two problems of spectral_certificate.cpp.
void BestReply::pose_problem() {
  const SpectralQuery at = game_.query();
  const double density = at.density(static_cast<double>(game_.nodes()));
  SparsePlusLowRank& matrix = ascent_.view().matrix;
  matrix.density = density;
  matrix.factors = game_.rows_of(is_tester() ? Player::remover : Player::surplus_tester);
  SetLinear linear{matrix.factors, game_.rank(), is_tester() ? 0.0 : 1, {}, ascent_.linear()};
  if (is_tester()) {
    const double weight = (player_ == Player::surplus_tester ? 1 : -1) / at.tolerance;
    matrix.terms = 1;
    matrix.term_weights[0] = static_cast<float>(weight);
    linear.multiples[0] = 1 - density * weight;
  } else {
    const double share = game_.control().mean_share;
    matrix.terms = 2;
    for (const std::size_t side : {0U, 1U}) {
      const double signed_share = share - static_cast<double>(side);
      const double weight = -signed_share / (2 * at.tolerance);
      matrix.term_weights[side] = static_cast<float>(weight);
      linear.multiples[side] = -std::abs(signed_share) / 2 - density * weight;
    }
  }
  device_.backend->run(linear, game_.nodes());
  device_.kernels->weigh(matrix);
  device_.count_passes(1);
  sweeps_ = 0;
}

double BestReply::ascend() {
  const double before = sweeps_ > 0 ? likely_bound() : HUGE_VAL;
  const std::uint64_t half_round = game_.control().constants.round_sweeps / 2;
  const std::uint64_t sweeps = std::max(sweeps_ / 2, half_round);
  ascent_.view().steps.momentum =
      1 - (1 - game_.control().constants.momentum) /
              std::sqrt(1 + static_cast<float>(sweeps_) / static_cast<float>(half_round));
  value_ = ascent_.ascend(sweeps);
  sweeps_ += sweeps;
  return std::abs(likely_bound() - before);
}

double BestReply::bound_of(double value) const {
  const auto nodes = static_cast<double>(game_.nodes());
  return is_tester() ? removed_ + (value - nodes) / 2 : nodes / 2 - value;
}

std::optional<SparseHint> BestReply::hint(Krylov& krylov, double room) {
  const SearchConstants& constants = game_.control().constants;
  RaisedMultipliers raised{
      view().multipliers,
      {view().previous, game_.rank()},
      view().scales,
  };
  if (is_tester()) room *= 2;  // The score has half of what a tester earns.
  // A third of the room is kept back, since nodes that move together cost more than one by one.
  const double budget = room * 2 / 3;
  // The cost grows like a power of the step between 1 and 2.
  const auto within_budget = [&](double cost) {
    return std::pow((1 - constants.spectral_margin / 2) * budget / cost, 2.0 / 3);
  };
  raised.share = std::min(1.0, std::sqrt(budget / static_cast<double>(game_.nodes())));
  for (double cost = 0; raised.step > 0x1p-60 && (cost = total_of(CostOfRaise{raised})) > budget;)
    raised.step *= within_budget(cost);
  const Krylov::Product product = Krylov::product_of(device_, view().matrix);
  // A sliver of a spectral gap makes a long test, and more sweeps widen it for less.
  const std::size_t allowed_steps =
      constants.lanczos_steps_a_sweep * (constants.patience + game_.sweeps() + sweeps_);
  for (double shrunk = 1; shrunk > constants.spectral_margin * constants.spectral_margin;) {
    device_.backend->run(
        StartHint{raised, view().linear, krylov.scales(), krylov.target(), krylov.solution()},
        game_.nodes());
    const auto spectrum = krylov.spectrum_below_one(product, (game_.sweeps() << 32) + ++hints_,
                                                    constants.spectral_margin, allowed_steps);
    if (!spectrum) break;
    const double slack = constants.spectral_margin * room / 2;
    const double cost = krylov.solve(product, slack * (1 - spectrum->limit)) - value_;

    if (cost + slack < room) {
      return SparseHint{device_.backend->fetch(krylov.scales(), game_.nodes()),
                        device_.backend->fetch(krylov.solution(), game_.nodes()), *spectrum};
    }
    // The nodes' costs were taken one by one, and together they can be several times that.
    const double factor = std::min(within_budget(cost), 1.0 - constants.spectral_margin);
    raised.step *= factor;
    raised.share *= factor;
    shrunk *= factor;
  }
  return std::nullopt;
}

}  // namespace nodeveil
