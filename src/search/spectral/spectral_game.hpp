#pragma once

#include <cstdint>
#include <vector>

#include "search/spectral/factor_sweep.hpp"
#include "search/spectral/share_control.hpp"
#include "search/spectral/spectral_point.hpp"

namespace nodeveil {

/// The spectral program as a game on thin factors. The testers and the remover take turns, in which
/// each node moves towards its best reply. It need not converge, and nothing here is trusted.
///
/// A strategy gives node i the row (e + v_i) / 2, where e is the first axis and |v_i| <= 1. The
/// product of two rows is their moment, and a row's first entry is how far its node is kept.
class SpectralGame {
 public:
  SpectralGame(const Adjacency& graph, SpectralQuery query);

  /// Goes on from the same strategies at another candidate.
  void turn_to(SpectralQuery query);
  /// Plays `limit` sweeps, or fewer once the gap seems to be below `gap`.
  void play(std::uint64_t limit, double gap);

  [[nodiscard]] std::size_t nodes() const { return nodes_.size(); }
  /// At this candidate.
  [[nodiscard]] std::uint64_t sweeps() const { return sweeps_; }
  [[nodiscard]] SpectralPoint point() const;

 private:
  struct NodeState {
    FactorRow perturbation;  // A fixed generic direction, off the first axis.
    FactorRow last_move;
    float damping = 0;
    std::array<float, 3> prices{};  // Each tester's and the remover's multiplier on |v| <= 1.
  };

  /// Returns how much more the first tester earns than the second.
  double move_testers();
  void move_remover();
  /// Moves a row by `field`, its payoff's gradient, and returns its multiplier.
  float reply(FactorRow& row, const FactorRow& field, const NodeState& node, float smoothing);
  [[nodiscard]] float density() const;

  const Adjacency* graph_;
  SpectralQuery query_;
  std::vector<FactorRows<1>> remover_;
  std::vector<FactorRows<2>> testers_;
  std::vector<NodeState> nodes_;
  ShareControl mix_;
  std::uint64_t sweeps_ = 0;
  float perturbation_;
  float smoothing_;
  // In the last sweep: what the best replies would have gained, and what smoothing added to the
  // gap.
  double regret_ = 0;
  double smoothing_cost_ = 0;
};

}  // namespace nodeveil
