#pragma once

#include "cuda/queue.cuh"

namespace nodeveil::gpu {

/// The most candidates in one pass.
inline constexpr std::size_t most_games = 8;

/// The rows that a sweep moves, for each candidate, and how their moments are made.
struct MovingRows {
  std::uint32_t rank = 0;
  std::size_t count = 0;  ///< Of candidates.
  float* rows[most_games] = {};
  /// A game's moments are its remover's rows times its testers', and it has a control.
  GameControl* controls[most_games] = {};
  /// A reply's are its fixed rows times its own.
  ReplyView reply = {};

  [[nodiscard]] NODEVEIL_PORTABLE bool is_game() const { return reply.terms == 0; }
  [[nodiscard]] NODEVEIL_PORTABLE std::uint32_t width() const {
    return is_game() ? 3 * rank : rank;
  }
  [[nodiscard]] NODEVEIL_PORTABLE std::uint32_t left() const {
    return is_game() ? rank : reply.terms * rank;
  }
  [[nodiscard]] NODEVEIL_PORTABLE std::uint32_t right() const {
    return is_game() ? 2 * rank : rank;
  }
};

/// -density times a candidate's moments, as two matrices with `rank` rows.
struct AllPairsView {
  float* entries;
  std::uint32_t rank;

  static constexpr std::size_t size(std::size_t rank) { return 4 * rank * rank + 16; }
  [[nodiscard]] NODEVEIL_PORTABLE float* matrix(std::size_t game, std::size_t which) const {
    return entries + game * (std::size_t{4} * rank * rank + 16) + which * rank * rank;
  }
  [[nodiscard]] NODEVEIL_PORTABLE float* transposed(std::size_t game, std::size_t which) const {
    return matrix(game, 2 + which);
  }
  /// What rounding took from a matrix's first entry.
  [[nodiscard]] NODEVEIL_PORTABLE float& remainder(std::size_t game, std::size_t which) const {
    return matrix(game, 4)[which];
  }
};

/// Keeps the sums over all pairs of nodes, in double precision and block by block, as rows move.
/// cuBLAS makes a block's moments in chunks of nodes, which are then added in a fixed order.
class AllPairs {
 public:
  AllPairs(const Queue& queue, std::uint32_t nodes, std::uint32_t rank, std::size_t games);

  /// From the rows as they stand.
  void start(const MovingRows& moving) const;
  /// Moves a block's new rows into place, and replaces its part of the sums.
  void commit(const MovingRows& moving, std::uint32_t block) const { update(moving, block, true); }

  /// A block has at most this many nodes.
  [[nodiscard]] std::size_t slots() const { return slots_; }
  /// A block's new rows, by candidate and then by slot.
  [[nodiscard]] float* next() const { return next_.get(); }
  [[nodiscard]] AllPairsView view(std::uint32_t rank) const { return {matrices_.get(), rank}; }

 private:
  void update(const MovingRows& moving, std::uint32_t block, bool moved) const;

  const Queue& queue_;
  std::uint32_t nodes_;
  std::size_t chunk_;
  std::size_t slots_;
  Array<float> next_;
  Buffer wide_;
  Buffer by_chunk_;
  Buffer sums_;  // For each entry of each candidate: every block's part, and then the total.
  Array<float> matrices_;
};

}  // namespace nodeveil::gpu
