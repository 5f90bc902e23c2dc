#pragma once

#include "search/program.hpp"
#include "search/spectral/backend_steps.hpp"
#include "search/spectral/best_reply.hpp"

namespace nodeveil {

/// Certifies one candidate's game between its rounds. A certificate costs tens of sweeps, so it
/// offers only the bounds that its goal needs, and only once best replies show that they will do.
class GameRounds {
 public:
  /// Where the tests run. Beside a GPU, the game's next round is queued before the host starts.
  enum class Tests { on_host, beside_gpu, on_backend };

  GameRounds(SpectralGame game, SpectralCertificate& certificate, Tests tests = Tests::on_host);
  GameRounds(const GameRounds&) = delete;
  GameRounds& operator=(const GameRounds&) = delete;

  /// After each round.
  void certify(const Goal& goal);

  /// Whether the gap has stopped halving at this rank.
  [[nodiscard]] bool stalled() const { return game_.sweeps() >= stall_at_; }
  void double_rank();
  /// Starts the wait for a stall again.
  void persevere();

  [[nodiscard]] SpectralGame& game() { return game_; }
  [[nodiscard]] const SpectralGame& game() const { return game_; }
  [[nodiscard]] bool raised_floor() const { return raised_floor_; }
  /// The strategies with the dual multipliers of their best replies, for ADMM to start from.
  [[nodiscard]] SpectralPoint point();
  /// The remover of the best upper bound. Its rank is 0 before there is one.
  [[nodiscard]] const Strategy& best_remover() const { return best_remover_; }

 private:
  /// An upper bound of at most `upper` would do, or a lower one of at least `lower`, or both if
  /// they are within `width`.
  struct Targets {
    double upper = -HUGE_VAL;
    double lower = HUGE_VAL;
    double width = 0;
  };
  /// The bounds to prove, and how much worse than its best reply each may be.
  struct Attempt {
    bool lower = false;
    bool upper = false;
    double room = 0;
  };

  [[nodiscard]] const SearchConstants& constants() const { return game_.control().constants; }
  [[nodiscard]] BestReply& reply(Player player) {
    return replies_[static_cast<std::size_t>(player)];
  }
  /// As `GameControl::lateness`, over all ranks.
  [[nodiscard]] double lateness() const {
    return 1 + static_cast<double>(game_.sweeps()) / constants().patience;
  }
  [[nodiscard]] std::uint64_t most_reply_sweeps() const {
    return game_.sweeps() / 2 + constants().patience / 2;
  }
  void make_replies();
  [[nodiscard]] Targets targets_for(const Goal& goal, double slack) const;
  /// The way to the targets that leaves most room, if the replies reach these bounds.
  static Attempt roomiest(const Targets& targets, Bracket likely);
  /// Finds best replies until they have shown a way with this much room, or that there is none.
  std::optional<Attempt> find_attempt(const Targets& targets, double least_room, Bracket& likely);
  /// The same, with the testers hedged less and less until the room is ample, or else at their
  /// best.
  std::optional<Attempt> find_hedged_attempt(const Targets& targets, double least_room,
                                             Bracket& likely);
  /// A hint for a bound that is no worse than `wanted`.
  std::optional<SparseHint> hint_for(Player player, double wanted);
  bool prove(Attempt attempt, Bracket likely, double slack);

  SpectralGame game_;
  SpectralCertificate& certificate_;
  std::vector<BestReply> replies_;  // By player.
  std::vector<Player> replied_;     // In the last attempt.
  Krylov krylov_;
  Tests tests_;
  std::unique_ptr<BackendSteps> steps_;
  Strategy best_remover_;
  std::uint64_t next_attempt_ = 0;
  double halved_gap_ = HUGE_VAL;
  std::uint64_t stall_at_ = ~std::uint64_t{0};
  bool raised_floor_ = false;
};

}  // namespace nodeveil
