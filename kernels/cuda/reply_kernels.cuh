#pragma once

#include "cuda/all_pairs.cuh"
#include "cuda/resident_graph.cuh"

// A best reply's weights, sweeps and products.

namespace nodeveil::gpu {

struct ReplyPass {
  GraphView graph;
  ReplyView reply;
  AllPairsView all;
  std::uint32_t block;
  std::size_t first_segment;
  float* next;
  ReplyTotals* totals;  ///< By slot.
  float* hub_rows;      ///< By segment: its part of the field, and then of the coupling.
};

/// The weighted product of a node's fixed rows with another's.
template <std::uint32_t rank>
struct WeightedTeamRows {
  using Row = TeamRow<rank>;
  NODEVEIL_PORTABLE WeightedTeamRows(const ReplyView& reply, std::size_t node)
      : both(reply.terms > 1),
        first(reply.first_weight * Row::load(reply.fixed_at(node))),
        second(both ? reply.second_weight * Row::load(reply.fixed_at(node) + rank) : Row()) {}

  [[nodiscard]] NODEVEIL_PORTABLE float times(const float* other) const {
    return team_sum(first.products(Row::load(other)) +
                    (both ? second.products(Row::load(other + rank)) : 0));
  }

  bool both;
  Row first;
  Row second;
};

/// A team for each node, and then one for each segment of a hub.
template <std::uint32_t rank>
struct WeighEntries : ReplyPass {
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    const Segment part =
        team < graph.nodes ? graph.whole_list(team) : graph.segment(team - graph.nodes);
    if (part.count > segment_length) return;
    const std::uint32_t* list = staged(graph.neighbours + part.first, part.count);
    const WeightedTeamRows<rank> own(reply, part.node);
    // Each lane keeps one weight in sixteen, so that they are written together.
    for (std::uint32_t start = 0; start < part.count; start += team_size) {
      float kept = 0;
      for (std::uint32_t at = start; at < start + team_size && at < part.count; ++at) {
        const float weight = own.times(reply.fixed_at(list[at]));
        if (at == start + lane()) kept = weight;
      }
      if (start + lane() < part.count) reply.weights[part.first + start + lane()] = kept;
    }
  }
};

template <std::uint32_t rank>
NODEVEIL_PORTABLE TeamRow<rank> reply_field(const ReplyPass& pass, Segment part, float& coupling) {
  const std::uint32_t* list = staged(pass.graph.neighbours + part.first, part.count);
  TeamRow<rank> field;
  for (std::uint32_t at = 0; at < part.count; ++at) {
    const float weight = pass.reply.weights[part.first + at];
    field.add(weight, TeamRow<rank>::load(pass.reply.rows + std::size_t{list[at]} * rank));
    coupling += fabsf(weight);
  }
  return field;
}

template <std::uint32_t rank>
struct SegmentReplyField : ReplyPass {
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    float* const own = hub_rows + (first_segment + team) * 2 * rank;
    float coupling = 0;
    reply_field<rank>(*this, graph.segment(first_segment + team), coupling).store(own);
    if (lane() == 0) own[rank] = coupling;
  }
};

template <std::uint32_t rank>
struct AscendNodes : ReplyPass {
  NODEVEIL_PORTABLE void operator()(std::size_t slot) const {
    using Row = TeamRow<rank>;
    const Segment whole = graph.whole_list(block + slot * sweep_blocks);
    const std::size_t node = whole.node;
    const std::uint32_t segments = GraphView::segments_in(whole.count);
    float coupling = 0;
    Row field = reply_field<rank>(*this, {whole.node, whole.first, segments > 0 ? 0 : whole.count},
                                  coupling);
    for (std::size_t at = 0; at < segments; ++at) {
      const float* part = hub_rows + (graph.first_segments[node] + at) * 2 * rank;
      field.add(1, Row::load(part));
      coupling += part[rank];
    }
    const float* fixed = reply.fixed_at(node);
    for (std::size_t term = 0; term < reply.terms; ++term) {
      field = field + Row::load(fixed + term * rank).times(all.matrix(0, term)) +
              Row::on_axis(fixed[term * rank] * all.remainder(0, term));
    }
    const Row row = Row::load(reply.rows + node * rank);
    field.add(static_cast<float>(reply.density) * WeightedTeamRows<rank>(reply, node).times(fixed),
              row);
    ReplyTotals found;
    const Reply<Row> moved =
        reply.ascend(node, row, field, coupling, Row::load(graph.direction(whole.node)), found);
    moved.row.store(next + slot * rank);
    if (lane() != 0) return;
    reply.prices[node] = moved.price;
    totals[slot].add(found);
  }
};

struct FinishAscent {
  using Totals = ReplyTotals;
  std::size_t size;
  ReplyTotals* totals;
  ReplyTotals* result;
  [[nodiscard]] NODEVEIL_PORTABLE Totals take(std::size_t /*group*/, std::size_t slot) const {
    const Totals taken = totals[slot];
    totals[slot] = {};
    return taken;
  }
  NODEVEIL_PORTABLE void finish(std::size_t /*group*/, const Totals& sum) const { *result = sum; }
};

/// For each run of nodes and each axis, that part of fixed^T vector.
struct RunMoments {
  static constexpr std::size_t run = 64;
  ReplyView reply;
  std::size_t nodes;
  const double* vector;
  double* by_run;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::size_t width = std::size_t{reply.terms} * reply.rank;
    const std::size_t first = at / width * run;
    double sum = 0;
    for (std::size_t node = first; node < first + run && node < nodes; ++node)
      sum += vector[node] * reply.fixed_at(node)[at % width];
    by_run[at] = sum;
  }
};

struct AddRuns {
  struct Totals {
    double sum = 0;
    NODEVEIL_PORTABLE void add(const Totals& other) { sum += other.sum; }
  };
  std::size_t size;
  std::size_t width;
  const double* by_run;
  double* moments;
  [[nodiscard]] NODEVEIL_PORTABLE Totals take(std::size_t axis, std::size_t run) const {
    return {by_run[run * width + axis]};
  }
  NODEVEIL_PORTABLE void finish(std::size_t axis, const Totals& total) const {
    moments[axis] = total.sum;
  }
};

/// product = C vector. It runs first on the hubs' segments, and then on the nodes.
struct MultiplyNodes {
  GraphView graph;
  ReplyView reply;
  bool on_segments;
  const double* moments;
  const double* vector;
  double* by_segment;
  double* product;
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    const Segment part = on_segments ? graph.segment(team) : graph.whole_list(team);
    const std::uint32_t segments = GraphView::segments_in(part.count);
    double sum = 0;
    for (std::uint32_t at = lane(); at < segments; at += team_size)
      sum += by_segment[graph.first_segments[team] + at];
    for (std::uint32_t at = lane(); segments == 0 && at < part.count; at += team_size)
      sum += reply.weights[part.first + at] * vector[graph.neighbours[part.first + at]];
    for (std::uint32_t axis = lane(); !on_segments && axis < reply.terms * reply.rank;
         axis += team_size) {
      const double entry = reply.fixed_at(team)[axis];
      sum -= reply.density * reply.weight(axis >= reply.rank ? 1 : 0) * entry *
             (moments[axis] - vector[team] * entry);
    }
    sum = team_sum(sum);
    if (lane() == 0) (on_segments ? by_segment : product)[team] = sum;
  }
};

}  // namespace nodeveil::gpu
