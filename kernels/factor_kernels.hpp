#pragma once

#include <span>
#include <type_traits>

#include "elementwise/ascent.hpp"
#include "elementwise/game.hpp"

// Products of a graph with Burer-Monteiro factors, in the back end's memory and with no n x n
// matrix. A sweep gives each node one turn, and no result depends on the threads.

namespace nodeveil {

/// Calls `work` with the rank as a constant.
template <std::uint32_t tried = least_rank, class Work>
void at_rank(std::uint32_t rank, const Work& work) {
  if constexpr (tried < most_rank) {
    if (rank > tried) return at_rank<2 * tried>(rank, work);
  }
  work(std::integral_constant<std::uint32_t, tried>());
}

/// Neighbour lists on the host, which must outlive every use. Nodes past `starts` have none.
struct SparseGraph {
  std::uint32_t nodes = 0;
  std::span<const std::uint64_t> starts;
  std::span<const std::uint32_t> neighbours;
};

/// No call allocates, moves data or waits, once `reserve` has covered it.
class FactorKernels {
 public:
  virtual ~FactorKernels() = default;

  /// Makes room for an ascent of this rank, and for this many games in one call.
  virtual void reserve(std::uint32_t rank, std::size_t games) = 0;
  /// Where each node's list starts, and where the last one ends.
  [[nodiscard]] virtual const std::uint64_t* starts() const = 0;
  [[nodiscard]] virtual const std::uint32_t* neighbours() const = 0;
  [[nodiscard]] virtual const float* directions() const = 0;

  /// The games have one rank. After each sweep, `rows` and `next` change places, and the control
  /// follows the totals.
  virtual void play(std::span<GameView> games, std::uint64_t sweeps) = 0;

  /// Gives each entry the weighted product of its ends' factors.
  virtual void weigh(const SparsePlusLowRank& matrix) = 0;
  virtual void ascend(const AscentView& ascent, std::uint64_t sweeps) = 0;
  /// product = C vector
  virtual void multiply(const SparsePlusLowRank& matrix, const double* vector, double* product) = 0;
};

/// `direction_count` rows with a first entry of 0, and the others from -1 to 1.
std::span<const float> generic_directions();

}  // namespace nodeveil
