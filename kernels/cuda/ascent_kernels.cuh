#pragma once

#include "cuda/resident_graph.cuh"

// The weights of a sparse-plus-low-rank matrix, an ascent's sweeps, and products with a vector.

namespace nodeveil::gpu {

struct Total {
  double sum = 0;
  NODEVEIL_PORTABLE void add(const Total& other) { sum += other.sum; }
};

struct StoreTotals {
  double* sums;
  NODEVEIL_PORTABLE void operator()(std::size_t group, const Total& total) const {
    sums[group] = total.sum;
  }
};

/// A team for each node, and then one for each segment of a hub.
template <std::uint32_t rank>
struct WeighEntries {
  using Row = TeamRow<rank>;
  GraphView graph;
  SparsePlusLowRank matrix;
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    using Lanes = typename Row::Lanes;
    const Segment part =
        team < graph.nodes ? graph.whole_list(team) : graph.segment(team - graph.nodes);
    if (part.count > segment_length) return;
    const WeightedFactors<Row> own(matrix, part.node);
    // Each lane keeps one weight of a run, so that they are written together.
    for (std::uint32_t start = 0; start < part.count; start += Lanes::size) {
      float kept = 0;
      for (std::uint32_t at = start; at < start + Lanes::size && at < part.count; ++at) {
        const float weight = own.times(matrix.factors[graph.neighbours[part.first + at]]);
        if (at == start + Lanes::lane()) kept = weight;
      }
      if (start + Lanes::lane() < part.count)
        matrix.weights[part.first + start + Lanes::lane()] = kept;
    }
  }
};

/// The nodes `block`, `block + blocks` and so on.
struct AscentPass {
  GraphView graph;
  AscentView ascent;
  AllPairs all;
  float* by_segment;  ///< A row, and then the coupling in the room of another.
  Total* values;      ///< By node.
  std::uint32_t blocks = 1;
  std::uint32_t block = 0;
  std::size_t first_segment = 0;

  template <class Row>
  NODEVEIL_PORTABLE void add_entries(std::uint64_t first, std::uint32_t count,
                                     WeightedSum<Row>& near) const {
    for_each_entry<Row::size>(
        first, count,
        [&](std::uint64_t entry) {
          return Row::load(ascent.rows + graph.neighbours[entry] * Row::size);
        },
        [&](std::uint64_t entry, const Row& other) {
          near.add(ascent.matrix.weights[entry], other);
        });
  }
};

template <std::uint32_t rank>
struct AscendSegments : AscentPass {
  using Row = TeamRow<rank>;
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    const Segment part = graph.segment(first_segment + team);
    WeightedSum<Row> near;
    add_in_runs(part.first, part.count, short_run, near.product,
                [&](std::uint64_t first, std::uint32_t count) { add_entries(first, count, near); });
    float* const own = by_segment + (first_segment + team) * 2 * rank;
    near.product.store(own);
    Row::store_once(own + rank, near.coupling);
  }
};

template <std::uint32_t rank>
struct AscendNodes : AscentPass {
  using Row = TeamRow<rank>;
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    const Segment whole = graph.whole_list(block + team * blocks);
    const std::uint32_t segments = GraphView::segments_in(whole.count);
    WeightedSum<Row> near;
    add_entries(whole.first, segments > 0 ? 0 : whole.count, near);
    add_in_runs(0, segments, 1, near.product, [&](std::uint64_t at, std::uint32_t /*one*/) {
      const float* part = by_segment + (graph.first_segments[whole.node] + at) * 2 * rank;
      near.product.add(1, Row::load(part));
      near.coupling += part[rank];
    });
    Row::store_once(values + whole.node, Total{ascent.step(whole.node, whole.count, near, all)});
  }
};

/// A thread for each entry of the block's rows. The next rows and the present ones change places.
struct CommitRows : AscentPass {
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::uint32_t rank = ascent.matrix.rank;
    const std::size_t place = (block + at / rank * blocks) * rank + at % rank;
    const float next = ascent.previous[place];
    ascent.previous[place] = ascent.rows[place];
    ascent.rows[place] = next;
  }
};

/// For each axis and each run of nodes, that part of factors^T vector.
struct VectorMoments {
  static constexpr std::size_t run = 64;
  SparsePlusLowRank matrix;
  std::size_t runs;
  const double* vector;
  Total* by_run;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::size_t width = std::size_t{matrix.terms} * matrix.rank;
    const std::size_t first = at / width * run;
    double sum = 0;
    for (std::size_t node = first; node < first + run && node < matrix.order; ++node)
      sum += vector[node] * matrix.factors[node][at % width];
    by_run[at % width * runs + at / width] = {sum};
  }
};

/// product = C vector. It runs first on the hubs' segments, and then on the nodes.
struct MultiplyNodes {
  using Row = TeamRow<2 * least_rank>;  // For the size of its teams.
  GraphView graph;
  SparsePlusLowRank matrix;
  bool on_segments;
  const double* moments;
  const double* vector;
  double* by_segment;
  double* product;
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    using Lanes = Row::Lanes;
    const Segment part = on_segments ? graph.segment(team) : graph.whole_list(team);
    const std::uint32_t segments = GraphView::segments_in(part.count);
    double sum = 0;
    for (std::uint32_t at = Lanes::lane(); at < segments; at += Lanes::size)
      sum += by_segment[graph.first_segments[team] + at];
    for (std::uint32_t at = Lanes::lane(); segments == 0 && at < part.count; at += Lanes::size)
      sum += matrix.weights[part.first + at] * vector[graph.neighbours[part.first + at]];
    for (std::uint32_t axis = Lanes::lane(); !on_segments && axis < matrix.terms * matrix.rank;
         axis += Lanes::size) {
      const double entry = matrix.factors[team][axis];
      sum -= matrix.density * matrix.term_weights[axis >= matrix.rank ? 1 : 0] * entry *
             (moments[axis] - vector[team] * entry);
    }
    Row::store_once((on_segments ? by_segment : product) + team, Lanes::sum(sum));
  }
};

}  // namespace nodeveil::gpu
