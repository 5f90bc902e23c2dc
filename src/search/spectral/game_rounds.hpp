#pragma once

#include <cmath>
#include <optional>

#include "search/spectral/spectral_game.hpp"

namespace nodeveil {

/// Plays one candidate's game a round at a time, and tells when it has stopped paying.
class GameRounds {
 public:
  /// Goes on from `warm`, if there is one.
  GameRounds(const Adjacency& graph, SpectralQuery query, const SpectralGame* warm);

  /// Returns the number of sweeps.
  std::uint64_t play();
  /// Takes the round's point, the gap between its own bounds, and the candidate's gap so far.
  void review(SpectralPoint point, double point_gap, double gap);

  /// Comes true in finitely many rounds, unless the gap keeps halving.
  [[nodiscard]] bool stalled() const { return stalled_; }
  [[nodiscard]] const SpectralGame& game() const { return game_; }
  /// The point with the narrowest finite gap.
  [[nodiscard]] const std::optional<SpectralPoint>& best() const { return best_; }

 private:
  SpectralGame game_;
  double aim_;
  std::optional<SpectralPoint> best_;
  double best_gap_ = HUGE_VAL;
  double halved_gap_ = HUGE_VAL;
  std::uint64_t halved_at_ = 0;
  bool stalled_ = false;
};

}  // namespace nodeveil
