#pragma once

#include "search/spectral/spectral_game.hpp"

namespace nodeveil {

/// One player's best reply to the others' rows in a game, which must rest while this lives.
class BestReply {
 public:
  /// Starts from the player's own rows.
  BestReply(const SpectralGame& game, Player player, SpectralQuery at);

  /// Goes on at another query, from the rows that it has.
  void turn_to(SpectralQuery at);
  /// Ascends until about `precision` of the score is left to gain, or for about `most` more sweeps.
  /// A further call shakes the rows, and ascends for longer.
  void ascend(double precision, std::uint64_t most);
  /// The bound on the score that this reply suggests: an upper one for a tester, else a lower one.
  [[nodiscard]] double likely_bound() const;
  [[nodiscard]] const ReplyView& view() const { return view_; }

  /// For a bound that is about `room` worse than that. More room makes the test shorter. Nothing,
  /// if the reply is too far from the best one.
  std::optional<SparseHint> hint(double room);

 private:
  /// Adds what the kernels leave out of the weights: the subtracted axes of `MomentPair`.
  void repel_twins();

  const SpectralGame& game_;
  Player player_;
  FactorDevice& device_;
  Array<float> weights_;
  Array<float> rows_;
  Array<float> prices_;
  Array<ReplyTotals> resident_totals_;
  ReplyView view_;
  ReplyTotals totals_;
  std::vector<double> linear_;
  std::vector<double> stakes_;
  double removed_ = 0;
  std::uint64_t sweeps_ = 0;  // At this query.
};

}  // namespace nodeveil
