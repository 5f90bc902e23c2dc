#pragma once

#include "cuda/all_pairs.cuh"
#include "cuda/resident_graph.cuh"

// A sweep of several games. The teams of one node are adjacent, so they share its list in the
// cache.

namespace nodeveil::gpu {

struct GamePass {
  GraphView graph;
  std::size_t count;
  float* matrices;
  float* by_segment;   ///< And then by game: a hub's sums over that part of its list.
  GameTotals* totals;  ///< By game and node.
  GameView games[most_games] = {};

  template <class Row>
  [[nodiscard]] NODEVEIL_PORTABLE NeighbourSums<Row> sums_at(std::size_t game,
                                                             std::uint32_t node) const {
    return {NodeRows<Row>::load(games[game].rows, node), games[game].control->share};
  }

  template <class Row>
  NODEVEIL_PORTABLE void add_entries(std::size_t game, std::uint64_t first, std::uint32_t entries,
                                     NeighbourSums<Row>& near) const {
    const float* rows = games[game].rows;
    for_each_entry<Row::size>(
        first, entries,
        [&](std::uint64_t entry) { return NodeRows<Row>::load(rows, graph.neighbours[entry]); },
        [&](std::uint64_t /*entry*/, const NodeRows<Row>& other) { near.add(other); });
  }
};

template <std::uint32_t rank>
struct PlaySegments : GamePass {
  using Row = TeamRow<rank>;
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    const Segment part = graph.segment(team / count);
    NeighbourSums<Row> near = sums_at<Row>(team % count, part.node);
    add_in_runs(part.first, part.count, short_run, near.sums,
                [&](std::uint64_t first, std::uint32_t entries) {
                  add_entries(team % count, first, entries, near);
                });
    near.sums.store(by_segment, team);
  }
};

template <std::uint32_t rank>
struct PlayNodes : GamePass {
  using Row = TeamRow<rank>;
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    const std::size_t game = team % count;
    const Segment whole = graph.whole_list(team / count);
    const std::uint32_t segments = GraphView::segments_in(whole.count);
    NeighbourSums<Row> near = sums_at<Row>(game, whole.node);
    add_entries(game, whole.first, segments > 0 ? 0 : whole.count, near);
    add_in_runs(0, segments, 1, near.sums, [&](std::uint64_t at, std::uint32_t /*one*/) {
      near.sums.add(1, NodeRows<Row>::load(by_segment,
                                           (graph.first_segments[whole.node] + at) * count + game));
    });
    NodeTurn<Row> turn(games[game], *games[game].control, whole.node, whole.count,
                       graph.directions);
    Row::store_once(totals + game * graph.nodes + whole.node,
                    turn.take(near, {matrices + game * 4 * rank * rank, rank}));
  }
};

struct FollowTotals {
  GameControl* controls[most_games] = {};
  NODEVEIL_PORTABLE void operator()(std::size_t game, const GameTotals& totals) const {
    controls[game]->follow(totals);
  }
};

}  // namespace nodeveil::gpu
