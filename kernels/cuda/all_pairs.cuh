#pragma once

#include <algorithm>

#include "elementwise/game.hpp"

// The moments of `AllPairs`, in double precision: first by runs of nodes, and then in all.

namespace nodeveil::gpu {

/// The most candidates in one pass.
inline constexpr std::size_t most_games = 8;

struct MomentPass {
  std::size_t nodes;
  std::uint32_t rank;
  double* by_run;
  float* matrices;
  MomentSource sources[most_games] = {};
  /// A game's density stays on the device.
  const GameControl* controls[most_games] = {};

  /// Enough to fill a GPU at the least rank, and fewer as each has more entries.
  NODEVEIL_PORTABLE static std::size_t runs_for(std::size_t nodes, std::size_t rank) {
    const std::size_t most = 8192 / rank;
    return nodes / 64 < most ? nodes / 64 + 1 : most;
  }
  [[nodiscard]] NODEVEIL_PORTABLE std::size_t runs() const { return runs_for(nodes, rank); }
  [[nodiscard]] NODEVEIL_PORTABLE std::size_t entries() const {
    return std::size_t{sources[0].terms} * rank * rank;
  }
  [[nodiscard]] NODEVEIL_PORTABLE AllPairs all(std::size_t game) const {
    return {matrices + game * 4 * rank * rank, rank};
  }
};

/// A thread for each candidate, run and entry.
struct MomentsByRun : MomentPass {
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::size_t entry = at % entries();
    const std::size_t run = at / entries() % runs();
    const MomentSource& source = sources[at / entries() / runs()];
    double sum = 0;
    for (std::size_t node = nodes * run / runs(); node < nodes * (run + 1) / runs(); ++node)
      sum += double{source.left[node][entry / rank]} * source.right[node][entry % rank];
    by_run[at] = sum;
  }
};

/// A thread for each candidate and entry.
struct AddMoments : MomentPass {
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::size_t entry = at % entries();
    const std::size_t game = at / entries();
    double sum = 0;
    for (std::size_t run = 0; run < runs(); ++run)
      sum += by_run[(game * runs() + run) * entries() + entry];
    const double density =
        controls[game] != nullptr ? controls[game]->density : sources[game].density;
    all(game).set(entry, -density * sum);
  }
};

}  // namespace nodeveil::gpu
