#pragma once

#include "search/spectral/spectral_point.hpp"
#include "solver/low_rank/factor_device.hpp"

namespace nodeveil {

enum class Player { remover, surplus_tester, deficit_tester };

/// The spectral program as a game on Burer-Monteiro factors, whose rows stay on a back end. Its
/// strategies are the running means of the rows. It need not converge, and nothing here is trusted.
class SpectralGame {
 public:
  SpectralGame(std::shared_ptr<FactorDevice> device, SpectralQuery query,
               const SearchConstants& constants = {});
  /// Goes on from the strategies of another game, at this candidate.
  SpectralGame(std::shared_ptr<FactorDevice> device, SpectralQuery query, const SpectralGame& warm);

  /// Plays several games of one device and rank in one pass. It does not wait for the back end.
  static void launch(std::span<SpectralGame* const> games, std::uint64_t sweeps);
  /// Waits, and reads the control.
  void review();
  void play(std::uint64_t sweeps);
  void double_rank();
  /// Tilts a player's rows towards these, so that it can leave a saddle point the same way.
  void lean_towards(Player player, const float* rows);
  /// Until the next sweep, its strategies have the testers' rows evened out among joined hubs, by
  /// this share.
  void hedge(float share);
  /// Frees what a warm start does not need. It cannot be played again.
  void retire();
  /// Says how narrow a gap is wanted. With none, the play aims at 0.
  void aim_at(double gap);

  /// The mean of what the remover has paid.
  [[nodiscard]] double value() const { return control_.mean_value; }
  [[nodiscard]] const GameControl& control() const { return control_; }
  [[nodiscard]] bool has_hubs() const { return control_.hub_size(largest_degree_) > 1; }
  /// At this candidate.
  [[nodiscard]] std::uint64_t sweeps() const { return sweeps_; }
  [[nodiscard]] std::uint32_t rank() const { return view_.rank; }
  [[nodiscard]] std::size_t nodes() const { return device_->order(); }
  [[nodiscard]] SpectralQuery query() const { return query_; }
  [[nodiscard]] FactorDevice& device() const { return *device_; }
  /// In the back end's memory.
  [[nodiscard]] StridedRows rows_of(Player player) const;

  /// Brings the players' rows to the host.
  [[nodiscard]] std::array<Strategy, players> strategies() const;

 private:
  void allocate(std::uint32_t rank);
  /// Takes these rows, of any rank up to its own, as the first.
  void start_from(const float* rows, std::size_t rank);
  void set_query(SpectralQuery query);
  [[nodiscard]] const float* offered() const { return hedged_ ? view_.next : view_.mean; }

  std::shared_ptr<FactorDevice> device_;
  SpectralQuery query_;
  Array<float> rows_;
  Array<float> next_;
  Array<float> gradients_;
  Array<float> mean_;
  Array<float> variations_;
  Array<GameControl> resident_control_;
  GameView view_;
  GameControl control_;  // As of the last review.
  std::uint64_t largest_degree_ = 0;
  std::uint64_t sweeps_ = 0;
  bool hedged_ = false;
};

}  // namespace nodeveil
