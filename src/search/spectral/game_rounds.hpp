#pragma once

#include "search/program.hpp"
#include "search/spectral/best_reply.hpp"

namespace nodeveil {

/// Plays one candidate's game a round at a time. A certificate costs tens of sweeps, so it offers
/// only the bound that its goal needs, and only once the play suggests that it will be enough.
class GameRounds {
 public:
  /// Gives the other queries at which a mix of testers should be certified, once it has a bound.
  using Anchors = std::function<std::vector<SpectralQuery>(const SpectralGame&, double slack)>;

  GameRounds(SpectralGame game, SpectralCertificate& certificate)
      : game_(std::move(game)), certificate_(certificate) {}

  [[nodiscard]] std::uint64_t next_sweeps() const;
  /// After each round. `least_score` is the least that any candidate seemed to have.
  void certify(const Goal& goal, double least_score, const Anchors& anchors);

  /// Whether the gap has stopped halving at this rank.
  [[nodiscard]] bool stalled() const { return game_.sweeps() >= stall_at_; }
  void double_rank();
  /// Starts the wait for a stall again.
  void persevere();

  [[nodiscard]] SpectralGame& game() { return game_; }
  [[nodiscard]] const SpectralGame& game() const { return game_; }
  [[nodiscard]] bool raised_floor() const { return raised_floor_; }
  /// x by node at the best upper bound, or nothing before there is one.
  [[nodiscard]] const std::vector<double>& removed() const { return removed_; }

 private:
  /// Each tries for a bound within `room` of the game's value, and returns whether it got one.
  bool prove_lower(double room, double slack, const Anchors& anchors);
  bool prove_upper(double room);
  /// Ascends, and gives a hint for a bound on the right side of `wanted`, if the reply leaves room.
  std::optional<SparseHint> hint_for(BestReply& reply, double wanted, double room,
                                     double precision);
  void anchor_at(BestReply& reply, SpectralQuery query, double room);
  [[nodiscard]] std::uint64_t reply_sweeps() const;

  SpectralGame game_;
  SpectralCertificate& certificate_;
  std::vector<double> removed_;
  double doubt_ = 1;  // How many times its likely gap the game's gap has turned out to be.
  double care_ = 1;   // How many times more precise than usual a best reply has had to be.
  std::uint64_t failures_ = 0;
  std::uint64_t next_attempt_ = 0;
  double halved_gap_ = HUGE_VAL;
  std::uint64_t stall_at_ = ~std::uint64_t{0};
  bool raised_floor_ = false;
};

}  // namespace nodeveil
