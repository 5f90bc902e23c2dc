#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "elementwise/game.hpp"

// Products of a graph with thin factors, in the back end's memory and with no n x n matrix.
//
// A sweep gives each node one turn. Node i is in block i mod 16, and a block's nodes move at once:
// each sees the rows as they were when the block began. So no result depends on the threads.

namespace nodeveil {

inline constexpr std::uint32_t sweep_blocks = 16;
/// A rank is this times 1, 2, 4 or 8.
inline constexpr std::uint32_t least_rank = 16;
inline constexpr std::uint32_t most_rank = 128;
/// Node i has the generic direction i mod this, in rows of `most_rank` floats.
inline constexpr std::uint32_t direction_count = 509;

/// Calls `work` with the rank as a constant.
template <class Work>
void at_rank(std::uint32_t rank, const Work& work) {
  switch (rank) {
    case 16:
      return work(std::integral_constant<std::uint32_t, 16>());
    case 32:
      return work(std::integral_constant<std::uint32_t, 32>());
    case 64:
      return work(std::integral_constant<std::uint32_t, 64>());
    default:
      return work(std::integral_constant<std::uint32_t, most_rank>());
  }
}

/// Neighbour lists on the host, which must outlive every use. Nodes past `starts` have none.
struct SparseGraph {
  std::uint32_t nodes = 0;
  std::span<const std::uint64_t> starts;
  std::span<const std::uint32_t> neighbours;

  [[nodiscard]] std::span<const std::uint32_t> neighbours_of(std::size_t node) const {
    if (node + 1 >= starts.size()) return {};
    return neighbours.subspan(starts[node], starts[node + 1] - starts[node]);
  }
};

struct GameView {
  std::uint32_t rank = 0;
  float* rows = nullptr;  ///< By node: the remover's row, and then each tester's.
  float* last_moves = nullptr;
  NodeState* states = nullptr;
  GameControl* control = nullptr;
};

struct ReplyTotals {
  double value = 0;  ///< The objective, less a tester's stake or a half at each node.
  double regret = 0;

  NODEVEIL_PORTABLE void add(const ReplyTotals& other) {
    value += other.value;
    regret += other.regret;
  }
};

/// A player's best reply: to maximise the sum of C_ij (f_i . f_j) and linear_i f_i0 over its rows.
/// Off the diagonal, C_ij is (A_ij - density) times the weighted products of the `fixed` rows.
struct ReplyView {
  std::uint32_t rank = 0;
  const float* fixed = nullptr;  ///< Within a game's rows, so 3 ranks apart.
  std::uint32_t terms = 0;       ///< The rows for each node: 1 or 2.
  float first_weight = 0;
  float second_weight = 0;
  double density = 0;
  /// linear_i is the constant plus these multiples of the fixed rows' first entries.
  double constant = 0;
  double first_linear = 0;
  double second_linear = 0;
  bool is_tester = false;
  /// Leaves the rows as they are. A value that is added up while rows move is only rough.
  bool frozen = false;
  float negligible = 0;    ///< As in `GameControl`.
  float overshoot = 0.4F;  ///< How far a node goes past its best reply.
  float push = 1e-6F;      ///< How hard it is pushed along its generic direction.
  float expected_degree = 0;

  float* weights = nullptr;  ///< The weighted products, by entry of the neighbour lists.
  float* rows = nullptr;
  float* prices = nullptr;
  ReplyTotals* totals = nullptr;

  [[nodiscard]] NODEVEIL_PORTABLE const float* fixed_at(std::size_t node) const {
    return fixed + node * 3 * rank;
  }
  /// How many fixed axes the term for all pairs has.
  [[nodiscard]] std::size_t all_pairs_width() const {
    return density == 0 ? 0 : std::size_t{terms} * rank;
  }
  [[nodiscard]] NODEVEIL_PORTABLE float weight(std::uint32_t term) const {
    return term == 0 ? first_weight : second_weight;
  }
  [[nodiscard]] NODEVEIL_PORTABLE double linear(std::size_t node) const {
    return constant + first_linear * fixed_at(node)[0] +
           (terms > 1 ? second_linear * fixed_at(node)[rank] : 0);
  }
  /// The size of a node's part in the objective. A tester has none at a removed node.
  [[nodiscard]] NODEVEIL_PORTABLE float stake(std::size_t node) const {
    return is_tester ? fixed_at(node)[0] : 1;
  }

  /// One node's turn, where `field` is C f at the node.
  template <class Row>
  NODEVEIL_PORTABLE Reply<Row> ascend(std::size_t node, const Row& row, const Row& field,
                                      float coupling, const Row& direction,
                                      ReplyTotals& sums) const {
    // Nodes with few edges would otherwise swing together, through the term for all pairs.
    const float all_pairs =
        expected_degree * (fabsf(first_weight) * fixed_at(node)[0] +
                           (terms > 1 ? fabsf(second_weight) * fixed_at(node)[rank] : 0));
    Reply<Row> found = ascend_node(row, field, static_cast<float>(linear(node)), push * stake(node),
                                   larger(coupling, all_pairs), overshoot, negligible, direction);
    const double base = is_tester ? stake(node) : 0.5;
    sums.add({dot(row, field) + linear(node) * row.first() - base, found.regret});
    if (frozen) found.row = row;
    return found;
  }
};

/// No call allocates, moves data or waits, once `reserve` has covered it.
class FactorKernels {
 public:
  virtual ~FactorKernels() = default;

  /// Makes room for a reply of this rank, and for this many games in one call.
  virtual void reserve(std::uint32_t rank, std::size_t games) = 0;
  /// The games have one rank. After each sweep, a game's control follows its totals.
  virtual void play(std::span<const GameView> games, std::uint64_t sweeps) = 0;

  /// Fills in the weights, which the two calls below need.
  virtual void weigh(const ReplyView& reply) = 0;
  /// Leaves the last sweep's prices and totals.
  virtual void ascend(const ReplyView& reply, std::uint64_t sweeps) = 0;
  /// product = C vector
  virtual void multiply(const ReplyView& reply, const double* vector, double* product) = 0;
};

/// `direction_count` rows with a first entry of 0.
std::span<const float> generic_directions();

}  // namespace nodeveil
