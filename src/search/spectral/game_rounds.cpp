#include "search/spectral/game_rounds.hpp"

#include <algorithm>

namespace nodeveil {

GameRounds::GameRounds(SpectralGame game, SpectralCertificate& certificate, Tests tests)
    : game_(std::move(game)),
      certificate_(certificate),
      krylov_(*game_.device().backend, game_.nodes()),
      tests_(tests) {
  make_replies();
}

void GameRounds::make_replies() {
  replies_.clear();
  for (const Player player : {Player::remover, Player::surplus_tester, Player::deficit_tester})
    replies_.emplace_back(game_, player);
  steps_.reset();
  // The remover replies to both testers at once.
  if (tests_ == Tests::on_backend)
    steps_ = std::make_unique<BackendSteps>(game_.device(), 2 * game_.rank());
}

void GameRounds::persevere() {
  // After the last rank comes ADMM, which costs far more than waiting.
  const std::uint64_t played = game_.sweeps();
  stall_at_ = played + (game_.rank() < most_rank ? played / 2 : 2 * played) +
              constants().patience * game_.rank() / least_rank;
}

void GameRounds::double_rank() {
  replies_.clear();
  game_.double_rank();
  make_replies();
  halved_gap_ /= 2;
  persevere();
}

GameRounds::Targets GameRounds::targets_for(const Goal& goal, double slack) const {
  const double value = std::max(game_.value(), 0.0);
  if (goal.floor_only) return {.lower = value - slack};
  const Bracket proved = certificate_.bracket();
  // The sampler rounds a lower bound down.
  const double grid = goal.threshold ? ProvedLower::grid_step : 0;
  const Tightness tight{goal.tight.slack - 2 * grid, goal.tight.relative_slack};
  Targets targets{proved.lower + tight.width(proved.lower), tight.least_lower(proved.upper),
                  tight.width(tight.least_lower(value))};
  if (!goal.threshold) return targets;
  // A rejection should raise the floor too, and an acceptance should serve the check of fit.
  const double threshold = *goal.threshold;
  const double served = goal.fit ? value + lateness() * goal.fit->width(value) / 2 : HUGE_VAL;
  targets.upper = std::max(targets.upper, std::min(threshold, served));
  targets.lower = std::min(targets.lower, std::max(threshold + grid, value - slack));
  return targets;
}

GameRounds::Attempt GameRounds::roomiest(const Targets& targets, Bracket likely) {
  return std::max({Attempt{true, false, likely.lower - targets.lower},
                   Attempt{false, true, targets.upper - likely.upper},
                   Attempt{true, true, (targets.width - (likely.upper - likely.lower)) / 2}},
                  [](const Attempt& one, const Attempt& other) { return one.room < other.room; });
}

void GameRounds::certify(const Goal& goal) {
  if (!std::isfinite(game_.value())) {
    stall_at_ = 0;
    return;
  }
  const double value = std::max(game_.value(), 0.0);

  const double slack = lateness() * goal.resolution.width(value);
  const Targets targets = targets_for(goal, slack);
  const double whole_room = roomiest(targets, {value, value}).room;
  game_.aim_at(whole_room);
  if (game_.sweeps() < next_attempt_) return;

  // A sliver of room makes a long test, so at first more sweeps are the cheaper way.
  Bracket likely{value, value};
  const auto attempt =
      find_hedged_attempt(targets, whole_room / (1 + lateness() * lateness()), likely);
  const bool done = attempt && prove(*attempt, likely, slack);
  certificate_.withdraw_offers();

  if (done) return;
  for (const Player player : replied_) game_.lean_towards(player, reply(player).view().rows);
  next_attempt_ =
      static_cast<std::uint64_t>(constants().attempt_growth * static_cast<double>(game_.sweeps()));
  // A play whose replies leave room, and which still cannot be certified, has too low a rank.
  const double gap = std::max({whole_room / 2, value - likely.lower, likely.upper - value});
  if (gap < halved_gap_ / 2) {
    persevere();
    halved_gap_ = gap;
  }
}

std::optional<GameRounds::Attempt> GameRounds::find_attempt(const Targets& targets,
                                                            double least_room, Bracket& likely) {
  // The tester that earns more is the likelier to spoil an attempt, so it goes first.
  const bool surplus_leads = game_.control().mean_lead >= 0;
  std::vector waiting{surplus_leads ? Player::surplus_tester : Player::deficit_tester,
                      Player::remover,
                      surplus_leads ? Player::deficit_tester : Player::surplus_tester};
  bool upper_known = false;
  replied_.clear();
  while (true) {
    const Attempt attempt = roomiest(targets, likely);
    if (!(attempt.room >= least_room)) return std::nullopt;
    const auto needed = std::ranges::find_if(waiting, [&](Player player) {
      return player == Player::remover ? attempt.lower : attempt.upper;
    });
    if (needed == waiting.end()) return attempt;
    const bool is_lower = *needed == Player::remover;
    BestReply& best = reply(*needed);
    replied_.push_back(*needed);
    waiting.erase(needed);
    const double precision = constants().spectral_margin * attempt.room;
    const double other_tester = upper_known ? likely.upper : -HUGE_VAL;
    best.start(precision);
    for (bool settled = false; !settled;) {
      const double gain = best.ascend();
      double behind = 0;
      if (is_lower) {
        likely.lower = best.likely_bound();
      } else {
        likely.upper = std::max(other_tester, best.likely_bound());
        behind = likely.upper - best.likely_bound();
      }
      settled = !(gain > precision + constants().spectral_margin * behind) ||
                best.sweeps() > most_reply_sweeps() || roomiest(targets, likely).room < least_room;
    }
    upper_known = upper_known || !is_lower;
  }
}

std::optional<GameRounds::Attempt> GameRounds::find_hedged_attempt(const Targets& targets,
                                                                   double least_room,
                                                                   Bracket& likely) {
  const Bracket start = likely;
  const double ample_room = roomiest(targets, start).room / 2;
  const unsigned steps = game_.has_hubs() ? constants().hedge_steps : 0;
  const auto try_step = [&](unsigned step) {
    game_.hedge(static_cast<float>(steps - step) / static_cast<float>(std::max(steps, 1U)));
    likely = start;
    return find_attempt(targets, least_room, likely);
  };
  // A trial costs up to a round, so a young game makes fewer.
  const std::uint64_t affordable = game_.sweeps() / constants().round_sweeps / 2;
  unsigned step = 0;
  unsigned best_step = 0;
  std::optional<Attempt> attempt = try_step(step);
  Bracket best = likely;
  while (step < steps && step + 1 < affordable && !(attempt && attempt->room >= ample_room) &&
         std::ranges::count(replied_, Player::remover) > 0) {
    attempt = try_step(++step);
    if (likely.lower <= best.lower) continue;
    best = likely;
    best_step = step;
  }
  if (best_step == step) return attempt;
  if (roomiest(targets, best).room >= least_room) return try_step(best_step);
  likely = best;
  return std::nullopt;
}

// A reply may creep where few nodes are involved, which its gain does not show but Lanczos does.
// More sweeps of the reply mend that, and more sweeps of the game would not.
std::optional<SparseHint> GameRounds::hint_for(Player player, double wanted) {
  BestReply& best = reply(player);
  const auto left = [&] {
    return (player == Player::remover ? -1 : 1) * (wanted - best.likely_bound());
  };
  for (const double room = left(); left() > room / (2 * lateness());) {
    if (std::optional<SparseHint> hint = best.hint(krylov_, left())) return hint;

    if (best.sweeps() > most_reply_sweeps()) break;

    for (const std::uint64_t end = 2 * best.sweeps(); best.sweeps() < end;) best.ascend();
  }
  return std::nullopt;
}

bool GameRounds::prove(Attempt attempt, Bracket likely, double slack) {
  const Bracket wanted{likely.lower - attempt.room, likely.upper + attempt.room};
  std::array<std::optional<SparseHint>, players> hints;
  for (const Player player : {Player::remover, Player::surplus_tester, Player::deficit_tester}) {
    const bool is_lower = player == Player::remover;
    if (!(is_lower ? attempt.lower : attempt.upper)) continue;
    auto& hint = hints.at(static_cast<std::size_t>(player));
    hint = hint_for(player, is_lower ? wanted.lower : wanted.upper);
    if (!hint) return false;
  }

  auto [remover, surplus, deficit] = game_.strategies();
  if (tests_ == Tests::beside_gpu)
    SpectralGame::launch(std::array{&game_}, constants().round_sweeps);
  if (auto& hint = hints[0]) {
    certificate_.offer_testers({std::move(surplus), std::move(deficit)},
                               game_.control().mean_share);
    const double bound = certificate_.check_remover_reply(std::move(*hint), steps_.get());
    if (!(bound >= wanted.lower - attempt.room)) return false;
    raised_floor_ = raised_floor_ || bound >= game_.value() - 2 * slack;
  }
  const double before = certificate_.bracket().upper;
  if (attempt.upper) certificate_.offer_remover(remover);
  for (const std::size_t side : {0U, 1U}) {
    auto& hint = hints.at(1 + side);
    if (hint && !(certificate_.check_tester_reply(side, std::move(*hint), steps_.get()) < before))
      return false;
  }
  if (attempt.upper) best_remover_ = std::move(remover);
  const Bracket proved = certificate_.bracket();
  return (!attempt.lower || proved.lower >= wanted.lower) &&
         (!attempt.upper || proved.upper <= wanted.upper);
}

SpectralPoint GameRounds::point() {
  const auto multipliers_of = [&](Player player) {
    BestReply& best = reply(player);
    best.start(0);
    while (best.sweeps() <= most_reply_sweeps()) best.ascend();
    const auto found = game_.device().backend->fetch(best.view().multipliers, game_.nodes());
    return std::vector<double>(found.begin(), found.end());
  };
  auto [remover, surplus, deficit] = game_.strategies();
  return {std::move(remover),
          {std::move(surplus), std::move(deficit)},
          game_.control().mean_share,
          {multipliers_of(Player::surplus_tester), multipliers_of(Player::deficit_tester)},
          multipliers_of(Player::remover),
          most_reply_sweeps()};
}

}  // namespace nodeveil
