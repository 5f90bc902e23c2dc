#pragma once

#include <atomic>
#include <functional>

#include "backend.hpp"
#include "search/spectral/spectral_point.hpp"
#include "search/spectral/twins.hpp"

namespace nodeveil {

/// A graph's factor kernels on one back end. One thread at a time may use it.
struct FactorDevice {
  FactorDevice(std::shared_ptr<Backend> leased, std::shared_ptr<const SparseGraph> lists,
               std::atomic<std::uint64_t>* counter = nullptr)
      : backend(std::move(leased)),
        graph(std::move(lists)),
        kernels(backend->factor_kernels(graph)),
        visits(counter) {}

  void count_passes(std::uint64_t passes) const {
    if (visits != nullptr) *visits += passes * graph->neighbours.size();
    if (on_pass) on_pass();
  }

  std::shared_ptr<Backend> backend;
  std::shared_ptr<const SparseGraph> graph;
  std::unique_ptr<FactorKernels> kernels;
  std::atomic<std::uint64_t>* visits;
  std::function<void()> on_pass;  ///< It may throw, to end the work.
};

std::shared_ptr<const SparseGraph> sparse_graph(const Adjacency& graph);

enum class Player { remover, first_tester, second_tester };

/// The spectral program as a game on thin factors, whose rows stay on a back end. It need not
/// converge, and nothing here is trusted.
class SpectralGame {
 public:
  SpectralGame(std::shared_ptr<FactorDevice> device, SpectralQuery query);
  /// Goes on from the strategies of another game, at this candidate.
  SpectralGame(std::shared_ptr<FactorDevice> device, SpectralQuery query, const SpectralGame& warm);

  /// Plays several games of one device and rank in one pass. It does not wait for the back end.
  static void launch(std::span<SpectralGame* const> games, std::uint64_t sweeps);
  /// Waits, reads the last sweep's totals, and gives twins one row again. A play that goes in
  /// circles restarts from its mean.
  void review();
  void play(std::uint64_t sweeps);
  void double_rank();
  /// Frees what a warm start does not need. It cannot be played again.
  void retire() { last_moves_ = mean_rows_ = {}; }
  /// Brings back some of the smoothing and the gain, which a long swing uses up.
  void revive();
  /// Says how narrow a gap is wanted. With none, the play aims at 0.
  void aim_at(double gap);

  /// What the remover paid in the last sweep.
  [[nodiscard]] double value() const;
  /// About how far the best replies are apart.
  [[nodiscard]] double likely_gap() const;
  /// Whether the last review restarted the play. The two figures above are then means too.
  [[nodiscard]] bool restarted() const { return restarted_; }
  [[nodiscard]] double first_share() const { return control_.share; }
  [[nodiscard]] const GameControl& control() const { return control_; }
  /// At this candidate.
  [[nodiscard]] std::uint64_t sweeps() const { return sweeps_; }
  [[nodiscard]] std::uint32_t rank() const { return rank_; }
  [[nodiscard]] std::size_t nodes() const { return device_->graph->nodes; }
  [[nodiscard]] SpectralQuery query() const { return query_; }
  [[nodiscard]] const std::vector<Clique>& cliques() const { return cliques_; }
  [[nodiscard]] FactorDevice& device() const { return *device_; }
  /// A player's first row, in the back end's memory. The others are 3 ranks apart.
  [[nodiscard]] const float* rows_of(Player player) const;

  // These bring rows to the host.
  [[nodiscard]] Strategy strategy(Player player) const;
  [[nodiscard]] SpectralPoint point() const;

 private:
  static constexpr std::uint64_t first_window_at = 60;

  void allocate();
  void sample_rows();
  void turn_window();
  void start(SpectralQuery query, const std::vector<NodeState>& states);
  /// Sends the control to the back end, with a gain that can follow a change.
  void resume();

  std::shared_ptr<FactorDevice> device_;
  SpectralQuery query_;
  std::uint32_t rank_ = least_rank;
  std::vector<Clique> cliques_;
  Array<float> rows_;
  Array<float> last_moves_;
  Array<NodeState> states_;
  Array<GameControl> resident_control_;
  GameControl control_;  // As of the last review.
  std::uint64_t sweeps_ = 0;
  // The mean of the rows in this window, once the game has lasted long enough to have one.
  Array<float> mean_rows_;
  float samples_ = 0;
  std::uint64_t window_end_ = first_window_at;
  double last_window_regret_ = HUGE_VAL;
  bool restarted_ = false;
};

}  // namespace nodeveil
