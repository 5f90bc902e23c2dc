#pragma once

#include "cuda/all_pairs.cuh"
#include "cuda/resident_graph.cuh"

// One block of a sweep, for several games. A team reads its node's list once, and then takes the
// games in turn.

namespace nodeveil::gpu {

/// All that the kernels of one block share.
struct GamePass {
  GraphView graph;
  std::size_t count;
  GameView games[most_games];
  AllPairsView all;
  std::uint32_t block;
  std::size_t first_segment;
  std::size_t slots;
  float* next;
  GameTotals* totals;  ///< By game and slot. The blocks add to them in turn.
  /// By segment and game: the testers' two fields, the remover's, the testers' rows ahead, and the
  /// kept degree.
  float* hub_rows;

  static constexpr std::size_t hub_row_count = 6;
};

template <std::uint32_t rank>
struct GameSteps : GamePass {
  using Row = TeamRow<rank>;
  static constexpr std::size_t stride = std::size_t{3} * rank;
  enum HubRow : std::size_t {
    first_field,
    second_field,
    remover_field,
    first_ahead,
    second_ahead,
    kept_degree
  };

  struct Fields {
    Row first;
    Row second;
    float kept = 0;  // Right only in the first lane.
  };

  [[nodiscard]] NODEVEIL_PORTABLE float* hub_row(std::size_t segment, std::size_t game,
                                                 HubRow which) const {
    return hub_rows + ((segment * count + game) * hub_row_count + which) * rank;
  }

  [[nodiscard]] NODEVEIL_PORTABLE Fields tester_fields(std::size_t game, Segment part,
                                                       const std::uint32_t* list) const {
    const float* rows = games[game].rows;
    const Row own = Row::load(rows + part.node * stride);
    Fields fields;
    for (std::uint32_t at = 0; at < part.count; ++at) {
      const float* other = rows + list[at] * stride;
      const Row remover = Row::load(other);
      const float moment = dot(own, remover);
      fields.kept += remover.part[0];
      fields.first.add(moment, Row::load(other + rank));
      fields.second.add(moment, Row::load(other + std::size_t{2} * rank));
    }
    return fields;
  }

  [[nodiscard]] NODEVEIL_PORTABLE Fields summed_tester_fields(std::size_t game,
                                                              Segment list) const {
    Fields fields;
    const std::size_t first = graph.first_segments[list.node];
    for (std::size_t at = first; at < first + GraphView::segments_in(list.count); ++at) {
      fields.first.add(1, Row::load(hub_row(at, game, first_field)));
      fields.second.add(1, Row::load(hub_row(at, game, second_field)));
      fields.kept += *hub_row(at, game, kept_degree);
    }
    return fields;
  }

  [[nodiscard]] NODEVEIL_PORTABLE NodeTurn<Row> testers_turn(std::size_t game, std::uint32_t node,
                                                             const Fields& fields) const {
    const float* own = games[game].rows + node * stride;
    NodeTurn<Row> turn{Row::load(own), Row::load(own + rank),
                       Row::load(own + std::size_t{2} * rank), Row::load(graph.direction(node)),
                       games[game].states[node]};
    const auto with_all_pairs = [&](const Row& field, std::size_t side) {
      return field + turn.remover.times(all.matrix(game, side)) +
             Row::on_axis(own[0] * all.remainder(game, side));
    };
    turn.move_testers(*games[game].control, with_all_pairs(fields.first, 0),
                      with_all_pairs(fields.second, 1));
    return turn;
  }

  /// One node's term of the remover's field, given the testers' rows ahead times their signed
  /// shares.
  NODEVEIL_PORTABLE static void add_term(Row& field, float scale, const Row& first,
                                         const Row& second, const float* other) {
    const float moment = team_sum(first.products(Row::load(other + rank)) +
                                  second.products(Row::load(other + std::size_t{2} * rank)));
    field.add(scale * moment, Row::load(other));
  }

  [[nodiscard]] NODEVEIL_PORTABLE Row field_of_remover(std::size_t game, Segment part,
                                                       const std::uint32_t* list, const Row& first,
                                                       const Row& second) const {
    Row field;
    for (std::uint32_t at = 0; at < part.count; ++at)
      add_term(field, 1, first, second, games[game].rows + list[at] * stride);
    return field;
  }
};

template <std::uint32_t rank>
struct SegmentTesterFields : GameSteps<rank> {
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    const std::size_t index = this->first_segment + team;
    const Segment part = this->graph.segment(index);
    const std::uint32_t* list = staged(this->graph.neighbours + part.first, part.count);
    for (std::size_t game = 0; game < this->count; ++game) {
      const auto fields = this->tester_fields(game, part, list);
      fields.first.store(this->hub_row(index, game, this->first_field));
      fields.second.store(this->hub_row(index, game, this->second_field));
      if (lane() == 0) *this->hub_row(index, game, this->kept_degree) = fields.kept;
    }
  }
};

/// The team of a hub's first segment finds its testers' rows ahead, for all its segments.
template <std::uint32_t rank>
struct HubTesters : GameSteps<rank> {
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    const std::size_t index = this->first_segment + team;
    const std::uint32_t node = this->graph.segment_nodes[index];
    if (this->graph.first_segments[node] != index) return;
    for (std::size_t game = 0; game < this->count; ++game) {
      const auto turn = this->testers_turn(
          game, node, this->summed_tester_fields(game, this->graph.whole_list(node)));
      const auto share = static_cast<float>(this->games[game].control->share);
      (share * turn.first_ahead).store(this->hub_row(index, game, this->first_ahead));
      ((share - 1) * turn.second_ahead).store(this->hub_row(index, game, this->second_ahead));
    }
  }
};

template <std::uint32_t rank>
struct SegmentRemoverField : GameSteps<rank> {
  NODEVEIL_PORTABLE void operator()(std::size_t team) const {
    using Row = TeamRow<rank>;
    const std::size_t index = this->first_segment + team;
    const Segment part = this->graph.segment(index);
    const std::size_t leader = this->graph.first_segments[part.node];
    const std::uint32_t* list = staged(this->graph.neighbours + part.first, part.count);
    for (std::size_t game = 0; game < this->count; ++game) {
      this->field_of_remover(game, part, list,
                             Row::load(this->hub_row(leader, game, this->first_ahead)),
                             Row::load(this->hub_row(leader, game, this->second_ahead)))
          .store(this->hub_row(index, game, this->remover_field));
    }
  }
};

template <std::uint32_t rank>
struct PlayNodes : GameSteps<rank> {
  NODEVEIL_PORTABLE void operator()(std::size_t slot) const {
    using Row = TeamRow<rank>;
    const Segment whole = this->graph.whole_list(this->block + slot * sweep_blocks);
    const std::uint32_t node = whole.node;
    const std::uint32_t segments = GraphView::segments_in(whole.count);
    const Segment part{node, whole.first, segments > 0 ? 0 : whole.count};
    const std::uint32_t* list = staged(this->graph.neighbours + part.first, part.count);
    for (std::size_t game = 0; game < this->count; ++game) {
      const GameView& view = this->games[game];
      const GameControl& control = *view.control;
      const auto fields = segments > 0 ? this->summed_tester_fields(game, whole)
                                       : this->tester_fields(game, part, list);
      NodeTurn<Row> turn = this->testers_turn(game, node, fields);

      const auto share = static_cast<float>(control.share);
      const Row first = share * turn.first_ahead;
      const Row second = (share - 1) * turn.second_ahead;
      Row field = this->field_of_remover(game, part, list, first, second);
      for (std::uint32_t at = 0; at < segments; ++at)
        field.add(1, Row::load(this->hub_row(this->graph.first_segments[node] + at, game,
                                             this->remover_field)));
      this->add_term(field, static_cast<float>(control.density), first, second,
                     view.rows + node * this->stride);
      field = field + first.times(this->all.transposed(game, 0)) +
              second.times(this->all.transposed(game, 1));
      float* const moves = view.last_moves + std::size_t{node} * rank;
      Row last_move = Row::load(moves);
      turn.move_remover(control, field, static_cast<float>(whole.count), from_lane(fields.kept, 0),
                        last_move);

      float* const rows = this->next + (game * this->slots + slot) * this->stride;
      turn.remover.store(rows);
      turn.first.store(rows + rank);
      turn.second.store(rows + std::size_t{2} * rank);
      last_move.store(moves);
      team_barrier();  // Every lane has read the state.
      if (lane() != 0) continue;
      view.states[node] = turn.state;
      this->totals[game * this->slots + slot].add(turn.totals);
    }
  }
};

struct FinishSweep {
  using Totals = GameTotals;
  std::size_t size;
  GameTotals* totals;
  GameControl* controls[most_games];
  [[nodiscard]] NODEVEIL_PORTABLE Totals take(std::size_t game, std::size_t slot) const {
    const Totals taken = totals[game * size + slot];
    totals[game * size + slot] = {};
    return taken;
  }
  NODEVEIL_PORTABLE void finish(std::size_t game, const Totals& sum) const {
    controls[game]->follow(sum);
  }
};

}  // namespace nodeveil::gpu
