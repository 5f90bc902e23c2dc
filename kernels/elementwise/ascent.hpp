#pragma once

#include "elementwise/factor_rows.hpp"

// Projected gradient ascent on a Burer-Monteiro factor, for the objective
//
//   sum of C_ij (f_i . f_j) + sum of linear_i f_i0.

namespace nodeveil {

/// Node i is in block i mod this.
inline constexpr std::uint32_t sweep_blocks = 16;

/// C, with a zero diagonal. It has `weights` on a graph's entries. With factors U_t, every pair
/// also has -density times the sum of weight_t (U_ti . U_tj).
struct SparsePlusLowRank {
  std::size_t order = 0;
  std::uint32_t rank = 0;
  float* weights = nullptr;
  StridedRows factors = {};
  std::uint32_t terms = 0;
  float term_weights[2] = {};
  double density = 0;
};

/// A node's factors, times their weights.
template <class Row>
struct WeightedFactors {
  NODEVEIL_PORTABLE WeightedFactors(const SparsePlusLowRank& matrix, std::size_t node)
      : both(matrix.terms > 1),
        first(matrix.term_weights[0] * Row::load(matrix.factors[node])),
        second(both ? matrix.term_weights[1] * Row::load(matrix.factors[node] + Row::size)
                    : Row()) {}

  [[nodiscard]] NODEVEIL_PORTABLE float times(const float* other) const {
    auto products = first.products(Row::load(other));
    if (both) products += second.products(Row::load(other + Row::size));
    return Row::scalar(Row::total(products));
  }

  bool both;
  Row first;
  Row second;
};

/// At one node, the sparse part of C F, and the summed sizes of its weights.
template <class Row>
struct WeightedSum {
  Row product = {};
  float coupling = 0;

  NODEVEIL_PORTABLE void add(float weight, const Row& other) {
    product.add(weight, other);
    coupling += fabsf(weight);
  }
};

struct AscentSteps {
  /// Whether the blocks move in turn, each seeing the last. That needs a C with no factors.
  bool in_blocks = false;
  float over_relaxation = 0;  ///< How far a row goes past its target.
  float momentum = 0;
  float damping_decay = 1;  ///< A row's damping doubles when it swings back, and else shrinks so.
};

/// An ascent in the back end's memory.
struct AscentView {
  SparsePlusLowRank matrix;
  AscentSteps steps;
  const float* linear = nullptr;
  float* rows = nullptr;
  /// The rows before the last sweep. The multipliers and the value are theirs.
  float* previous = nullptr;
  float* dampings = nullptr;
  float* multipliers = nullptr;  ///< The dual multipliers of |v| <= 1.
  double* value = nullptr;
  float* scales = nullptr;  ///< About the length of each row of C.

  [[nodiscard]] NODEVEIL_PORTABLE MomentSource moment_source() const {
    return {matrix.factors, {rows, matrix.rank}, matrix.terms, matrix.density};
  }

  /// Writes a node's next row over its previous one. Returns its part of the value.
  template <class Row>
  NODEVEIL_PORTABLE double step(std::size_t node, std::size_t degree, const WeightedSum<Row>& near,
                                const AllPairs& all) const {
    const Row row = Row::load(rows + node * Row::size);
    Row product = near.product;
    float to_itself = 0;
    if (matrix.terms > 0) {
      const WeightedFactors<Row> own(matrix, node);
      product = product + own.first.times(all.matrix(0));
      if (own.both) product = product + own.second.times(all.matrix(1));
      to_itself = static_cast<float>(matrix.density) * own.times(matrix.factors[node]);
      product.add(to_itself, row);
    }
    const Row gradient = 2.0F * product + Row::on_axis(linear[node]);
    const float multiplier = sqrtf(dot(gradient, gradient));

    // Every pair has a weight too, of about this size in all.
    const float coupling = near.coupling + fabsf(to_itself) * static_cast<float>(matrix.order);
    const float scale = coupling / sqrtf(static_cast<float>(degree + 1));
    Row::store_once(scales + node, scale);
    // In blocks, a share of the neighbours move with the node. Otherwise all do, and their errors
    // add up like a random walk unless they swing as one.
    const float damping =
        larger(steps.in_blocks ? 2 * coupling / sweep_blocks : larger(dampings[node], scale / 2),
               0x1p-20F * multiplier + 0x1p-40F);
    Row target = row + (0.5F / damping) * gradient;
    const Centred<Row> aimed(target);
    const bool on_sphere = aimed.squared_length() > 1;
    if (on_sphere) target = aimed.on_sphere();

    const Row move = target - row;
    const Row last_move = row - Row::load(previous + node * Row::size);

    const Row next = target + steps.over_relaxation * move + steps.momentum * last_move;
    const Centred<Row> reached(next);
    (reached.squared_length() > (on_sphere ? 0x1p-40F : 1) ? reached.on_sphere() : next)
        .store(previous + node * Row::size);
    const bool swings =
        dot(move, last_move) < -larger(dot(last_move, last_move), dot(move, move)) / 4 &&
        dot(move, move) > 0x1p-30F;
    Row::store_once(dampings + node, swings ? smaller(2 * damping + multiplier / 2, coupling)
                                            : steps.damping_decay * damping);
    Row::store_once(multipliers + node, multiplier);
    return dot(row, product) + double{linear[node]} * row.first();
  }
};

/// By entry, a first factor: the given rows, each moved along its generic direction so that it can
/// leave a saddle point. An undecided row moves by `share` of its spread, and any other by `least`.
struct ShakeRows {
  StridedRows source;
  std::uint32_t rank;
  const float* directions;
  float share;
  float least;
  float* target;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    const std::size_t node = i / rank;
    const float kept = source[node][0];
    const float length = share * sqrtf(larger(kept * (1 - kept), 0)) + least;
    target[i] = source[node][i % rank] +
                length / sqrtf(static_cast<float>(rank)) * direction_of(directions, node)[i % rank];
  }
};

}  // namespace nodeveil
