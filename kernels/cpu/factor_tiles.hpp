#pragma once

#include "cpu/factor_row.hpp"
#include "cpu/workers.hpp"
#include "factor_kernels.hpp"

// What one thread does to one tile of nodes.

namespace nodeveil {

/// The nodes `first`, `first + step` and so on, below `end`.
struct NodeTile {
  std::size_t first = 0;
  std::size_t end = 0;
  std::size_t step = 1;
};

/// Neighbour lists with a start for every node.
struct NeighbourLists {
  /// Entries this far ahead are asked for early. It covers a read from main memory.
  static constexpr std::size_t lookahead = 24;

  const std::uint64_t* starts;
  const std::uint32_t* neighbours;
  std::size_t entries;

  /// Asks for the first `floats` of the row that a later entry will need.
  template <std::size_t floats>
  [[gnu::always_inline]] void prefetch(StridedRows rows, std::size_t entry) const {
    constexpr std::size_t line = 16;
    const float* row = rows[neighbours[std::min(entry + lookahead, entries - 1)]];
    for (std::size_t at = 0; at < floats; at += line) __builtin_prefetch(row + at);
  }
};

/// Calls `add(entry)`, which adds to `sum`, for each entry of a list.
template <class Sum, class Add>
void add_up_list(std::size_t first, std::size_t end, Sum& sum, const Add& add) {
  const auto add_entries = [&](std::size_t start, std::size_t count) {
    for (std::size_t entry = start; entry < start + count; ++entry) add(entry);
  };
  if (end - first <= longest_plain_sum) return add_entries(first, end - first);
  add_in_runs(first, end - first, short_run, sum, add_entries);
}

/// moments += left^T right. Short runs are summed in single precision and all else in double,
/// without which a large game stalls.
template <class Row>
void add_moments(const MomentSource& source, NodeTile tile, double* moments) {
  constexpr std::size_t run = 32;
  constexpr std::size_t together = std::max<std::size_t>(1, 8 / Row::parts);
  for (std::size_t start = tile.first; start < tile.end; start += run) {
    for (std::size_t axis = 0; axis < source.terms * Row::size; axis += together) {
      std::array<Row, together> sums{};
      for (std::size_t node = start; node < std::min(start + run, tile.end); ++node) {
        const Row row = Row::load(source.right[node]);
        for (std::size_t k = 0; k < together; ++k) sums[k].add(source.left[node][axis + k], row);
      }
      std::array<float, together * Row::size> entries;
      for (std::size_t k = 0; k < together; ++k) sums[k].store(&entries[k * Row::size]);
      for (std::size_t at = 0; at < entries.size(); ++at)
        moments[axis * Row::size + at] += entries[at];
    }
  }
}

template <class Row>
GameTotals play_tile(const NeighbourLists graph, const GameView game, const AllPairs all,
                     const NodeTile tile) {
  const GameControl control = *game.control;
  const float* directions = generic_directions().data();

  GameTotals totals;
  for (std::size_t node = tile.first; node < tile.end; ++node) {
    NeighbourSums<Row> near(NodeRows<Row>::load(game.rows, node), control.share);
    const std::size_t end = graph.starts[node + 1];
    const std::size_t degree = end - graph.starts[node];
    add_up_list(graph.starts[node], end, near.sums, [&](std::size_t entry) {
      graph.prefetch<players * Row::size>({game.rows, players * Row::size}, entry);
      near.add(NodeRows<Row>::load(game.rows, graph.neighbours[entry]));
    });
    NodeTurn<Row> turn(game, control, node, degree, directions);
    totals.add(turn.take(near, all));
  }
  return totals;
}

template <class Row>
void weigh_tile(const NeighbourLists graph, const SparsePlusLowRank matrix, const NodeTile tile) {
  for (std::size_t node = tile.first; node < tile.end; ++node) {
    const WeightedFactors<Row> own(matrix, node);
    for (std::size_t entry = graph.starts[node]; entry < graph.starts[node + 1]; ++entry) {
      graph.prefetch<Row::size>(matrix.factors, entry);
      if (own.both)
        graph.prefetch<Row::size>({matrix.factors[0] + Row::size, matrix.factors.stride}, entry);
      matrix.weights[entry] = own.times(matrix.factors[graph.neighbours[entry]]);
    }
  }
}

/// Returns the tile's part of the value.
template <class Row>
double ascend_tile(const NeighbourLists graph, const AscentView ascent, const AllPairs all,
                   const NodeTile tile) {
  const StridedRows rows{ascent.rows, Row::size};
  double value = 0;
  for (std::size_t node = tile.first; node < tile.end; node += tile.step) {
    const std::size_t end = graph.starts[node + 1];
    WeightedSum<Row> near;
    if (tile.step > 1 && node + 2 * tile.step < tile.end) {
      // In a block the lists are not adjacent, so nothing else would see the next ones coming.
      __builtin_prefetch(graph.neighbours + graph.starts[node + 2 * tile.step]);
      __builtin_prefetch(ascent.matrix.weights + graph.starts[node + 2 * tile.step]);
      const std::size_t coming = graph.starts[node + tile.step];
      const std::size_t last =
          std::min(graph.starts[node + tile.step + 1], coming + NeighbourLists::lookahead);
      for (std::size_t entry = coming; entry < last; ++entry)
        graph.prefetch<Row::size>(rows, entry - NeighbourLists::lookahead);
    }
    add_up_list(graph.starts[node], end, near.product, [&](std::size_t entry) {
      if (tile.step == 1 || entry + NeighbourLists::lookahead < end)
        graph.prefetch<Row::size>(rows, entry);
      near.add(ascent.matrix.weights[entry], Row::load(rows[graph.neighbours[entry]]));
    });
    value += ascent.step(node, end - graph.starts[node], near, all);
  }
  return value;
}

/// moments += factors^T vector
NODEVEIL_VECTORISED static void add_vector_moments(const SparsePlusLowRank matrix,
                                                   const NodeTile tile, const double* vector,
                                                   double* __restrict moments) {
  const std::size_t width = std::size_t{matrix.terms} * matrix.rank;
  for (std::size_t node = tile.first; width > 0 && node < tile.end; ++node) {
    const float* factors = matrix.factors[node];
    const double value = vector[node];
#pragma omp simd
    for (std::size_t axis = 0; axis < width; ++axis) moments[axis] += value * factors[axis];
  }
}

/// `moments` are those of the whole vector.
NODEVEIL_VECTORISED static void multiply_tile(const NeighbourLists graph,
                                              const SparsePlusLowRank matrix, const NodeTile tile,
                                              const double* moments, const double* vector,
                                              double* product) {
  for (std::size_t node = tile.first; node < tile.end; ++node) {
    double all_pairs = 0;
    for (std::size_t term = 0; term < matrix.terms; ++term) {
      const float* factors = matrix.factors[node] + term * matrix.rank;
      const double* part = moments + term * matrix.rank;
      const double own = vector[node];
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (std::size_t axis = 0; axis < matrix.rank; ++axis)
        sum += factors[axis] * (part[axis] - own * factors[axis]);
      all_pairs += matrix.term_weights[term] * sum;
    }
    const auto term_at = [&](std::size_t entry) {
      return matrix.weights[entry] * vector[graph.neighbours[entry]];
    };
    double even = 0;
    double odd = 0;
    std::size_t entry = graph.starts[node];
    for (; entry + 1 < graph.starts[node + 1]; entry += 2) {
      even += term_at(entry);
      odd += term_at(entry + 1);
    }
    if (entry < graph.starts[node + 1]) even += term_at(entry);
    product[node] = even + odd - matrix.density * all_pairs;
  }
}

}  // namespace nodeveil
