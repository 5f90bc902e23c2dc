#include "search/spectral/game_rounds.hpp"

#include <algorithm>

namespace nodeveil {
namespace {

// A higher rank, and ADMM still more, cost many sweeps. So the game gets long to recover.
constexpr std::uint64_t patience_sweeps = 400;
constexpr double most_care = 1000;
// The sampler rounds a lower bound down by up to this much.
constexpr double grid_step = 1.0 / 512;

}  // namespace

std::uint64_t GameRounds::next_sweeps() const {
  // The totals say little until both sides have answered a new candidate.
  return std::clamp<std::uint64_t>(game_.sweeps() / 8, 3, 50);
}

std::uint64_t GameRounds::reply_sweeps() const { return 20 + game_.sweeps() / 2 + 20 * failures_; }

void GameRounds::persevere() {
  halved_gap_ = HUGE_VAL;
  stall_at_ = 2 * game_.sweeps() + patience_sweeps;
  doubt_ = 1;
}

void GameRounds::double_rank() {
  game_.double_rank();
  persevere();
}

void GameRounds::certify(const Goal& goal, double least_score, const Anchors& anchors) {
  const double value = game_.value();
  const double likely = doubt_ * game_.likely_gap();
  const Bracket proved = certificate_.bracket();

  // A floor need show only most of how much worse than the best this candidate is.
  const double slack = std::max(goal.resolution, (value - std::min(least_score, value)) / 8) *
                       (1 + static_cast<double>(game_.sweeps()) / 100);
  const double above = goal.threshold ? value - *goal.threshold : 0;
  double room = (goal.gap - grid_step * (goal.threshold ? 1 : 0)) / 2;
  bool lower = true;
  bool upper = true;
  if (goal.floor_only || above - grid_step > room) {
    room = goal.floor_only ? slack : std::min(above - grid_step, slack);
    upper = false;
  } else if (-above > room) {
    room = -above;
    lower = false;
  } else if (proved.lower >= value - room || proved.upper <= value + room) {
    // One side is near enough, and the other may use what it leaves.
    lower = proved.lower < value - room;
    upper = !lower;
    room = std::max(room / 2, 2 * room - (lower ? proved.upper - value : value - proved.lower));
  }
  // A play that has settled, and still cannot be certified, is stuck at too low a rank.
  const double progress = std::min(std::max(likely, room), certificate_.gap());
  if (!(progress >= halved_gap_ / 2)) {
    halved_gap_ = progress;
    stall_at_ = 2 * game_.sweeps() + patience_sweeps;
  }
  game_.aim_at(room / doubt_);
  // Now and then it tries whatever the play suggests, which may be too gloomy.
  const bool due = game_.sweeps() >= 3 * next_attempt_ + 100;
  // The mean of a circling play is much better than any point of it.
  const bool hopeful = likely <= (game_.restarted() ? 8 : 1) * room;
  if (game_.sweeps() < next_attempt_ || !(hopeful || due)) return;

  const bool done = (!upper || prove_upper(room)) && (!lower || prove_lower(room, slack, anchors));
  certificate_.withdraw_offers();
  next_attempt_ = game_.sweeps() + game_.sweeps() / 5;
  if (done) return;
  ++failures_;
  if (likely <= room) doubt_ *= 1.5;
}

// A reply may creep where few nodes are involved, which its regret does not show but Lanczos does.
// More sweeps of the reply mend that, and more sweeps of the game would not.
std::optional<SparseHint> GameRounds::hint_for(BestReply& reply, double wanted, double room,
                                               double precision) {
  for (int attempt = 0; attempt < 4; ++attempt) {
    reply.ascend(precision / care_, reply_sweeps());
    const double left = (reply.view().is_tester ? 1 : -1) * (wanted - reply.likely_bound());
    if (!(left > room / 8)) break;
    if (std::optional<SparseHint> hint = reply.hint(0.7 * left)) return hint;
    care_ = std::min(3 * care_, most_care);
  }
  return std::nullopt;
}

bool GameRounds::prove_lower(double room, double slack, const Anchors& anchors) {
  const double wanted = game_.value() - room;
  BestReply reply(game_, Player::remover, game_.query());
  std::optional<SparseHint> hint = hint_for(reply, wanted, room, room / 4);
  if (!hint) return false;
  certificate_.offer_testers(
      {game_.strategy(Player::first_tester), game_.strategy(Player::second_tester)},
      game_.first_share());
  const double bound = certificate_.check_remover_reply(game_.query(), std::move(*hint));
  if (!std::isfinite(bound)) return false;
  raised_floor_ = raised_floor_ || bound >= game_.value() - 2 * slack;
  if (raised_floor_ && anchors) {
    for (const SpectralQuery query : anchors(game_, slack)) anchor_at(reply, query, slack);
  }
  return bound >= wanted;
}

void GameRounds::anchor_at(BestReply& reply, SpectralQuery query, double room) {
  reply.turn_to(query);
  for (const double multiple : {1, 3, 9}) {
    reply.ascend(multiple * room / 4, reply_sweeps());
    std::optional<SparseHint> hint = reply.hint(multiple * room);
    if (hint && std::isfinite(certificate_.check_remover_reply(query, std::move(*hint)))) return;
  }
}

bool GameRounds::prove_upper(double room) {
  const double wanted = game_.value() + room;
  const double before = certificate_.bracket().upper;
  // The tester that earns more is the likelier to spoil the attempt, so it goes first.
  const GameTotals& last = game_.control().last;
  const std::size_t leader = last.first_earning >= last.second_earning ? 0 : 1;
  std::array<SparseHint, 2> hints;
  for (const std::size_t side : {leader, 1 - leader}) {
    BestReply reply(game_, side == 0 ? Player::first_tester : Player::second_tester, game_.query());
    const double behind =
        side == leader ? 0 : std::abs(last.first_earning - last.second_earning) / 2;
    std::optional<SparseHint> hint = hint_for(reply, wanted, room, (room + behind) / 4);
    if (!hint) return false;
    hints.at(side) = std::move(*hint);
  }
  Strategy remover = game_.strategy(Player::remover);
  std::vector<double> removed = removed_shares(remover, game_.nodes());
  certificate_.offer_remover(std::move(remover));
  for (const std::size_t side : {leader, 1 - leader}) {
    const double bound = certificate_.check_tester_reply(side, std::move(hints.at(side)));
    if (!(bound < before)) return false;
  }
  removed_ = std::move(removed);
  return certificate_.bracket().upper <= wanted;
}

}  // namespace nodeveil
