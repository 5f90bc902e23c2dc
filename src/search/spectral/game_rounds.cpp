#include "search/spectral/game_rounds.hpp"

#include <utility>

namespace nodeveil {
namespace {

// Half of the default gap of a score.
constexpr double first_aim = 0.025;
// An iteration of ADMM costs tens of sweeps, so the game gets long to recover.
constexpr std::uint64_t patience_sweeps = 300;

}  // namespace

GameRounds::GameRounds(const Adjacency& graph, SpectralQuery query, const SpectralGame* warm)
    : game_(warm != nullptr ? *warm : SpectralGame(graph, query)), aim_(first_aim) {
  game_.turn_to(query);
}

std::uint64_t GameRounds::play() {
  // The first round takes about as long as its certificates, and later ones grow.
  const std::uint64_t before = game_.sweeps();
  game_.play(25 + game_.nodes() / 32 + before / 4, aim_);
  aim_ /= 4;
  return game_.sweeps() - before;
}

void GameRounds::review(SpectralPoint point, double point_gap, double gap) {
  if (point_gap < best_gap_) {
    best_gap_ = point_gap;
    best_ = std::move(point);
  }
  if (gap < halved_gap_ / 2) {
    halved_gap_ = gap;
    halved_at_ = game_.sweeps();
  }
  stalled_ = game_.sweeps() >= 3 * halved_at_ + patience_sweeps;
}

}  // namespace nodeveil
