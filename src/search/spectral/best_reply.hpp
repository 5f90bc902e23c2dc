#pragma once

#include "search/spectral/spectral_game.hpp"
#include "solver/low_rank/factor_ascent.hpp"
#include "solver/low_rank/krylov.hpp"

namespace nodeveil {

/// One player's best reply to the others' strategies in a game, at that game's present rank. The
/// game must rest from `start` until the hint is made.
class BestReply {
 public:
  BestReply(const SpectralGame& game, Player player);

  /// Starts from the player's own strategy. `precision` is about the least gain that matters.
  void start(double precision);
  /// Ascends by half as many sweeps again as it has had. Returns what that gained, in the score.
  double ascend();

  /// The bound on the score that this reply suggests: an upper one for a tester, else a lower one.
  [[nodiscard]] double likely_bound() const { return bound_of(value_); }
  [[nodiscard]] std::uint64_t sweeps() const { return sweeps_; }
  [[nodiscard]] const AscentView& view() const { return ascent_.view(); }

  /// For a bound that is at most `room` worse than that. More room makes the test shorter. Nothing,
  /// if the reply is too far from the best one.
  std::optional<SparseHint> hint(Krylov& krylov, double room);

 private:
  [[nodiscard]] bool is_tester() const { return player_ != Player::remover; }
  [[nodiscard]] double bound_of(double value) const;
  void pose_problem();
  double total_of(const Reduction& terms) const;

  const SpectralGame& game_;
  Player player_;
  FactorDevice& device_;
  FactorAscent ascent_;
  double removed_ = 0;  // By the game's remover.
  double value_ = 0;
  std::uint64_t sweeps_ = 0;  // Since the start.
  std::uint64_t hints_ = 0;
};

}  // namespace nodeveil
