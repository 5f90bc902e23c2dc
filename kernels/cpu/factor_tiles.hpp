#pragma once

#include <algorithm>

#include "cpu/factor_row.hpp"
#include "cpu/sifted_list.hpp"
#include "cpu/slight_rows.hpp"
#include "cpu/workers.hpp"
#include "factor_kernels.hpp"

// What one thread does to one tile of nodes.

namespace nodeveil {

/// The nodes `first`, `first + step` and so on.
struct NodeTile {
  std::size_t first = 0;
  std::size_t step = 1;
  std::size_t count = 0;

  [[nodiscard]] std::size_t operator[](std::size_t at) const { return first + at * step; }
};

/// The nodes of a tile that took a full turn, and their new rows.
struct Moved {
  std::uint32_t* nodes;
  float* rows;
  std::size_t count = 0;
};

/// Rows that are a fixed number of floats apart, or some of them.
struct StridedRows {
  const float* start;
  std::size_t stride;
  const std::uint32_t* chosen = nullptr;
  [[nodiscard]] const float* operator[](std::size_t at) const {
    return start + (chosen != nullptr ? chosen[at] : at) * stride;
  }
};

/// moments += left^T right, with `width` columns on the left. Short runs are summed in single
/// precision and all else in double, without which a large game stalls.
template <std::uint32_t rank>
NODEVEIL_VECTORISED __attribute__((flatten)) static void add_moments(
    StridedRows left, std::size_t width, StridedRows right, std::size_t count, double* moments) {
  using Row = FactorRow<rank>;
  constexpr std::size_t run = 32;
  constexpr std::size_t together = rank == least_rank ? 4 : 1;
  for (std::size_t start = 0; start < count; start += run) {
    const std::size_t end = std::min(start + run, count);
    for (std::size_t axis = 0; axis < width; axis += together) {
      std::array<Row, together> sums{};
      for (std::size_t at = start; at < end; ++at) {
        const Row row = Row::load(right[at]);
        for (std::size_t k = 0; k < together; ++k) sums[k].add(left[at][axis + k], row);
      }
      std::array<float, together * rank> entries;
      for (std::size_t k = 0; k < together; ++k) sums[k].store(&entries[k * rank]);
      if (axis % rank == 0) {
        // These entries are by far the largest.
        entries[0] = 0;
        double total = 0;
        for (std::size_t at = start; at < end; ++at) total += double{left[at][axis]} * right[at][0];
        moments[axis * rank] += total;
      }
      for (std::size_t at = 0; at < entries.size(); ++at) moments[axis * rank + at] += entries[at];
    }
  }
}

/// The sum of `count` rows, each times its coefficient.
template <std::uint32_t rank>
FactorRow<rank> combine_rows(const float* coefficients, const float* rows, std::size_t count) {
  std::array<FactorRow<rank>, rank == least_rank ? 4 : 1> sums{};
  for (std::size_t at = 0; at < count; at += sums.size()) {
    for (std::size_t k = 0; k < sums.size(); ++k)
      sums[k].add(coefficients[at + k], FactorRow<rank>::load(rows + (at + k) * rank));
  }
  for (std::size_t k = 1; k < sums.size(); ++k) sums[0] = sums[0] + sums[k];
  return sums[0];
}

/// The all-pairs terms of a block, as -density times the moments.
struct AllPairs {
  const float* matrices;    ///< One after another, each with `rank` rows.
  const float* transposed;  ///< The game's two, times their testers' signed shares.
  /// What rounding took from each matrix's first entry.
  std::array<float, 2> remainders;
};

template <std::uint32_t rank>
FactorRow<rank> direction_of(std::size_t node, const float* directions) {
  return FactorRow<rank>::load(directions + node % direction_count * most_rank);
}

/// Writes the new rows to `moved`, but for those of plain nodes that rest.
template <std::uint32_t rank>
NODEVEIL_VECTORISED __attribute__((flatten)) static GameTotals play_tile(
    const SparseGraph graph, const GameView game, const AllPairs all, const std::uint8_t* plain,
    const SlightRows<rank>* slight, const float range, const NodeTile tile, Moved& moved) {
  using Row = FactorRow<rank>;
  constexpr std::size_t stride = std::size_t{3} * rank;
  const GameControl control = *game.control;
  const float* directions = generic_directions().data();
  const auto share = static_cast<float>(control.share);
  // What the all-pairs terms give a plain node.
  std::array<double, 2> along{};
  double pull = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    const float* matrix = all.matrices + side * rank * rank;
    along[side] = double{matrix[0]} + all.remainders[side];
    for (const Row& row : {Row::load(matrix), Row::load(all.transposed + side * rank * rank)})
      pull += control.scale * std::sqrt(dot(row.off_axis(), row.off_axis()));
  }

  GameTotals totals;
  std::array<SiftedList, 2> lists;
  const auto sift = [&](std::size_t at) {
    const auto later = graph.neighbours_of(tile[at + 2]);
    prefetch_list(later.data(), later.size());
    __builtin_prefetch(graph.starts.data() + std::min(tile[at + 4], graph.starts.size()));
    __builtin_prefetch(game.states + tile[at]);
    SiftedList& list = lists[at % 2];
    if ((plain[tile[at]] & (plain_row | slight_row)) != 0) {
      list.sift_finely<stride>(graph.neighbours_of(tile[at]), plain, game.rows, slight);
    } else {
      list.sift<stride, false>(graph.neighbours_of(tile[at]), nullptr, plain, game.rows);
    }
    if (plain[tile[at]] == plain_row && list.others.empty() && list.slight.empty()) return;
    prefetch_row<stride>(game.rows + tile[at] * stride);
    prefetch_row<rank>(game.last_moves + tile[at] * rank);
  };
  if (tile.count > 0) sift(0);
  for (std::size_t at = 0; at < tile.count; ++at) {
    if (at + 1 < tile.count) sift(at + 1);
    const std::size_t node = tile[at];
    const SiftedList& list = lists[at % 2];
    if (plain[node] == plain_row && list.others.empty() && list.slight.empty() &&
        rest_plain_node(control, list.plain_weight + along[0], list.plain_weight + along[1], pull,
                        game.states[node], totals)) {
      continue;
    }
    float* const next = moved.rows + moved.count * stride;
    moved.nodes[moved.count++] = static_cast<std::uint32_t>(node);
    const float* own = game.rows + node * stride;
    const Row remover = Row::load(own);
    const auto plain_count = static_cast<float>(list.plain_weight);
    const std::array<Row, 3> offsets = SlightRows<rank>::sum(slight, list.slight, range);
    const Row along_axis = Row::on_axis(plain_count * own[0] + dot(remover, offsets[0]));
    Row first_field = along_axis + own[0] * offsets[1];
    Row second_field = along_axis + own[0] * offsets[2];
    float kept_degree = plain_count + offsets[0].first();
    visit_rows<stride>(list.others, game.rows, stride, [&](std::size_t, const float* other) {
      typename Row::Eight moment{};
      remover.add_products(Row::load(other), moment);
      Row::spread_sum(moment);
      kept_degree += other[0];
      first_field.add(moment, Row::load(other + rank));
      second_field.add(moment, Row::load(other + std::size_t{2} * rank));
    });
    const auto with_all_pairs = [&](const Row& field, std::size_t side) {
      return field + combine_rows<rank>(own, all.matrices + side * rank * rank, rank) +
             Row::on_axis(own[0] * all.remainders[side]);
    };
    NodeTurn<Row> turn{remover, Row::load(own + rank), Row::load(own + std::size_t{2} * rank),
                       direction_of<rank>(node, directions), game.states[node]};
    turn.move_testers(control, with_all_pairs(first_field, 0), with_all_pairs(second_field, 1));
    turn.first.store(next + rank);
    turn.second.store(next + std::size_t{2} * rank);

    // The neighbours' rows are still in the nearest cache.
    const Row first = share * turn.first_ahead;
    const Row second = (share - 1) * turn.second_ahead;
    const float threat = first.first() + second.first();
    Row field = threat * offsets[0] + Row::on_axis(plain_count * threat + dot(first, offsets[1]) +
                                                   dot(second, offsets[2]));
    const auto visit = [&](const float* other, float scale) {
      typename Row::Eight moment{};
      first.add_products(Row::load(other + rank), moment);
      second.add_products(Row::load(other + std::size_t{2} * rank), moment);
      Row::spread_sum(moment);
      field.add(scale * moment, Row::load(other));
    };
    for (const std::uint32_t other : list.others) visit(game.rows + other * stride, 1);
    visit(own, static_cast<float>(control.density));
    std::array<float, std::size_t{2} * rank> ahead;
    turn.first_ahead.store(ahead.data());
    turn.second_ahead.store(ahead.data() + rank);
    Row last_move = Row::load(game.last_moves + node * rank);
    turn.move_remover(control, field + combine_rows<rank>(ahead.data(), all.transposed, 2 * rank),
                      static_cast<float>(graph.neighbours_of(node).size()), kept_degree, last_move);
    turn.remover.store(next);
    last_move.store(game.last_moves + node * rank);
    game.states[node] = turn.state;
    totals.add(turn.totals);
  }
  return totals;
}

/// The weighted product of a node's fixed rows with another's.
template <std::uint32_t rank>
struct WeightedRows {
  using Row = FactorRow<rank>;
  WeightedRows(const ReplyView& reply, std::size_t node)
      : both(reply.terms > 1),
        first(reply.first_weight * Row::load(reply.fixed_at(node))),
        second(both ? reply.second_weight * Row::load(reply.fixed_at(node) + rank) : Row()) {}

  [[nodiscard]] float times(const float* other) const {
    typename Row::Eight products{};
    first.add_products(Row::load(other), products);
    if (both) second.add_products(Row::load(other + rank), products);
    Row::spread_sum(products);
    return products[0];
  }

  bool both;
  Row first;
  Row second;
};

template <std::uint32_t rank>
NODEVEIL_VECTORISED __attribute__((flatten)) static void weigh_tile(const SparseGraph graph,
                                                                    const ReplyView reply,
                                                                    const std::uint8_t* plain,
                                                                    const NodeTile tile) {
  for (std::size_t at = 0; at < tile.count; ++at) {
    const auto list = graph.neighbours_of(tile[at]);
    if (list.empty()) continue;
    const WeightedRows<rank> own(reply, tile[at]);
    float* weights = reply.weights + graph.starts[tile[at]];
    const float to_plain = own.first.first() + own.second.first();
    for (std::size_t k = 0; k < list.size(); ++k) {
      if (k + 16 < list.size() && plain[list[k + 16]] == other_row)
        prefetch_row<rank>(reply.fixed_at(list[k + 16]));
      weights[k] = plain[list[k]] == plain_row ? to_plain : own.times(reply.fixed_at(list[k]));
    }
  }
}

/// Writes all the tile's new rows to `moved`.
template <std::uint32_t rank>
NODEVEIL_VECTORISED __attribute__((flatten)) static ReplyTotals ascend_tile(
    const SparseGraph graph, const ReplyView reply, const AllPairs all, const std::uint8_t* plain,
    const NodeTile tile, Moved& moved) {
  using Row = FactorRow<rank>;
  const float* directions = generic_directions().data();
  const auto weights_of = [&](std::span<const std::uint32_t> list) {
    return list.empty() ? reply.weights : reply.weights + (list.data() - graph.neighbours.data());
  };
  ReplyTotals totals;
  std::array<SiftedList, 2> lists;
  const auto sift = [&](std::size_t at) {
    const auto later = graph.neighbours_of(tile[at + 2]);
    prefetch_list(later.data(), later.size());
    prefetch_list(weights_of(later), later.size());
    __builtin_prefetch(graph.starts.data() + std::min(tile[at + 4], graph.starts.size()));
    prefetch_row<2 * rank>(reply.fixed_at(tile[at]));
    prefetch_row<rank>(reply.rows + tile[at] * rank);
    const auto list = graph.neighbours_of(tile[at]);
    lists[at % 2].sift<rank, true>(list, weights_of(list), plain, reply.rows);
  };
  if (tile.count > 0) sift(0);
  for (std::size_t at = 0; at < tile.count; ++at) {
    if (at + 1 < tile.count) sift(at + 1);
    const std::size_t node = tile[at];
    const SiftedList& list = lists[at % 2];
    float* const next = moved.rows + moved.count * rank;
    moved.nodes[moved.count++] = static_cast<std::uint32_t>(node);
    Row field = Row::on_axis(static_cast<float>(list.plain_weight));
    auto coupling = static_cast<float>(std::abs(list.plain_weight));
    visit_rows<rank>(list.others, reply.rows, rank, [&](std::size_t k, const float* other) {
      field.add(list.other_weights[k], Row::load(other));
      coupling += std::abs(list.other_weights[k]);
    });
    const float* fixed = reply.fixed_at(node);
    const Row row = Row::load(reply.rows + node * rank);
    if (reply.density != 0) {
      field = field + combine_rows<rank>(fixed, all.matrices, reply.terms * rank) +
              Row::on_axis(fixed[0] * all.remainders[0] +
                           (reply.terms > 1 ? fixed[rank] * all.remainders[1] : 0));
      field.add(static_cast<float>(reply.density) * WeightedRows<rank>(reply, node).times(fixed),
                row);
    }

    const Reply<Row> found =
        reply.ascend(node, row, field, coupling, direction_of<rank>(node, directions), totals);
    found.row.store(next);
    reply.prices[node] = found.price;
  }
  return totals;
}

/// moments += fixed^T vector
NODEVEIL_VECTORISED static void add_vector_moments(const ReplyView reply, const NodeTile tile,
                                                   const double* vector,
                                                   double* __restrict moments) {
  const std::size_t width = reply.all_pairs_width();
  for (std::size_t at = 0; width > 0 && at < tile.count; ++at) {
    const float* fixed = reply.fixed_at(tile[at]);
    const double value = vector[tile[at]];
#pragma omp simd
    for (std::size_t axis = 0; axis < width; ++axis) moments[axis] += value * fixed[axis];
  }
}

/// `moments` are those of the whole vector.
NODEVEIL_VECTORISED static void multiply_tile(const SparseGraph graph, const ReplyView reply,
                                              const NodeTile tile, const double* moments,
                                              const double* vector, double* product) {
  for (std::size_t at = 0; at < tile.count; ++at) {
    const std::size_t node = tile[at];
    double others = 0;
    for (std::uint32_t term = 0; reply.density != 0 && term < reply.terms; ++term) {
      const float* fixed = reply.fixed_at(node) + std::size_t{term} * reply.rank;
      const double* part = moments + std::size_t{term} * reply.rank;
      const double own = vector[node];
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (std::size_t axis = 0; axis < reply.rank; ++axis)
        sum += fixed[axis] * (part[axis] - own * fixed[axis]);
      others += reply.weight(term) * sum;
    }
    const auto list = graph.neighbours_of(node);
    const float* weights = list.empty() ? nullptr : reply.weights + graph.starts[node];
    double even = 0;
    double odd = 0;
    for (std::size_t k = 1; k < list.size(); k += 2) {
      even += weights[k - 1] * vector[list[k - 1]];
      odd += weights[k] * vector[list[k]];
    }
    if (list.size() % 2 == 1) even += weights[list.size() - 1] * vector[list.back()];
    product[node] = even + odd - reply.density * others;
  }
}

}  // namespace nodeveil
