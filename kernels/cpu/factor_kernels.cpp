#include <tuple>
#include <utility>
#include <vector>

#include "cpu/factor_tiles.hpp"
#include "cpu/parts.hpp"
#include "trusted/huge_pages.hpp"

namespace nodeveil {
namespace {

/// Of some adjacent rows together. Three are a node's rows in a game, which `slight` may then take.
template <std::uint32_t rank>
NODEVEIL_VECTORISED __attribute__((flatten)) RowKind kind_of(const float* rows, std::size_t count,
                                                             SlightRows<rank>* slight,
                                                             float range) {
  const auto is_on_axis = [&](std::size_t at, float length) {
    if (rows[at * rank] != length) return false;
    const FactorRow<rank> side = FactorRow<rank>::load(rows + at * rank).off_axis();
    return dot(side, side) == 0;
  };
  if (count == 3 && is_on_axis(0, 0)) return gone_row;
  for (std::size_t at = 0; at < count; ++at) {
    if (!is_on_axis(at, 1)) return count == 3 && slight->pack(rows, range) ? slight_row : other_row;
  }
  return plain_row;
}

class CpuFactorKernels final : public FactorKernels {
 public:
  CpuFactorKernels(const Workers& workers, const SparseGraph& graph)
      : workers_(workers),
        graph_(graph),
        blocks_(std::min(graph.nodes, sweep_blocks)),
        // A node costs about as much as 40 entries.
        tiles_(std::clamp<std::size_t>(
            (graph.neighbours.size() + 40 * std::size_t{graph.nodes}) / sweep_blocks / 3000, 1,
            Workers::max_tiles)),
        plain_(graph.nodes),
        moved_nodes_(graph.nodes / sweep_blocks + 1) {}

  void reserve(std::uint32_t rank, std::size_t games) override {
    at_rank(rank, [&](auto fixed) {
      if (games > 0 && slight_rows<fixed()>().empty())
        slight_rows<fixed()>() = zeros_on_huge_pages<SlightRows<fixed()>>(graph_.nodes);
    });
    const std::size_t size = std::size_t{2} * rank * rank;
    if (size <= total_.size()) return;
    next_.resize((graph_.nodes / sweep_blocks + 1) * std::size_t{3} * rank);
    by_tile_.resize(tiles_ * size);
    by_block_.resize(blocks_ * size);
    total_.resize(size);
    matrices_.resize(size);
    transposed_.resize(size);
  }

  void play(std::span<const GameView> games, std::uint64_t sweeps) override {
    for (const GameView& game : games)
      at_rank(game.rank, [&](auto rank) { play_game<rank()>(game, sweeps); });
  }

  void weigh(const ReplyView& reply) override {
    at_rank(reply.rank, [&](auto rank) {
      find_plain<rank()>(reply.fixed, reply.terms, 3);
      workers_.for_each(tiles_, [&](std::size_t tile) {
        weigh_tile<rank()>(graph_, reply, plain_.data(), run_of(tile));
      });
    });
  }

  void ascend(const ReplyView& reply, std::uint64_t sweeps) override {
    at_rank(reply.rank, [&](auto rank) { ascend_rows<rank()>(reply, sweeps); });
  }

  void multiply(const ReplyView& reply, const double* vector, double* product) override {
    size_ = reply.all_pairs_width();
    workers_.for_each(tiles_, [&](std::size_t tile) {
      add_vector_moments(reply, run_of(tile), vector, cleared_moments(tile));
    });
    add_up_tiles();
    workers_.for_each(tiles_, [&](std::size_t tile) {
      multiply_tile(graph_, reply, run_of(tile), by_tile_.data(), vector, product);
    });
  }

 private:
  /// Adjacent nodes.
  [[nodiscard]] NodeTile run_of(std::size_t tile) const {
    const std::size_t first = graph_.nodes * tile / tiles_;
    return {first, 1, graph_.nodes * (tile + 1) / tiles_ - first};
  }

  [[nodiscard]] NodeTile tile_of(std::size_t block, std::size_t tile) const {
    const std::size_t count = (graph_.nodes - block + sweep_blocks - 1) / sweep_blocks;
    const std::size_t first = count * tile / tiles_;
    return {block + first * sweep_blocks, sweep_blocks, count * (tile + 1) / tiles_ - first};
  }

  double* cleared_moments(std::size_t tile) {
    double* moments = &by_tile_[tile * total_.size()];
    std::fill_n(moments, size_, 0);
    return moments;
  }

  /// Into the first tile's place.
  void add_up_tiles() {
    for (std::size_t tile = 1; tile < tiles_; ++tile) {
      for (std::size_t at = 0; at < size_; ++at)
        by_tile_[at] += by_tile_[tile * total_.size() + at];
    }
  }

  /// Runs `work(nodes, moments, tile)` on a block's tiles, and replaces its part of the moments.
  template <class Work>
  void update_block(std::size_t block, const Work& work) {
    workers_.for_each(
        tiles_, [&](std::size_t tile) { work(tile_of(block, tile), cleared_moments(tile), tile); });
    add_up_tiles();
    for (std::size_t at = 0; at < size_; ++at)
      total_[at] += by_tile_[at] - std::exchange(by_block_[block * size_ + at], by_tile_[at]);
  }

  template <class Work>
  void start_moments(std::size_t size, const Work& work) {
    size_ = size;
    std::ranges::fill(by_block_, 0);
    std::ranges::fill(total_, 0);
    for (std::size_t block = 0; block < blocks_; ++block) update_block(block, work);
  }

  template <std::uint32_t rank>
  std::vector<SlightRows<rank>>& slight_rows() {
    return std::get<std::vector<SlightRows<rank>>>(slight_);
  }

  template <std::uint32_t rank>
  void note_kind(std::size_t node, const float* rows, std::size_t count) {
    plain_[node] =
        kind_of<rank>(rows, count, count == 3 ? &slight_rows<rank>()[node] : nullptr, range_);
  }

  /// Looks at `count` of each node's `players` rows.
  template <std::uint32_t rank>
  void find_plain(const float* rows, std::size_t count, std::size_t players) {
    workers_.for_each(tiles_, [&](std::size_t tile) {
      const NodeTile nodes = run_of(tile);
      for (std::size_t at = 0; at < nodes.count; ++at)
        note_kind<rank>(nodes[at], rows + nodes[at] * players * rank, count);
    });
  }

  /// Where a tile puts its new rows.
  Moved& start_moving(std::size_t tile, NodeTile nodes, std::size_t width) {
    const std::size_t place = nodes.first / sweep_blocks;
    return moved_[tile].rows = {moved_nodes_.data() + place, next_.data() + place * width};
  }

  template <std::uint32_t rank>
  void commit(float* rows, std::size_t players) {
    const auto commit_tile = [&](std::size_t tile) {
      const Moved& moved = moved_[tile].rows;
      for (std::size_t at = 0; at < moved.count; ++at) {
        const float* next = moved.rows + at * players * rank;
        std::copy_n(next, players * rank, rows + moved.nodes[at] * players * rank);
        note_kind<rank>(moved.nodes[at], next, players);
      }
    };
    if (tiles_ > 4) return workers_.for_each(tiles_, commit_tile);
    for (std::size_t tile = 0; tile < tiles_; ++tile) commit_tile(tile);
  }

  /// Each matrix of moments times its factor.
  AllPairs all_pairs(std::size_t rank, std::array<double, 2> factors) {
    AllPairs all{matrices_.data(), transposed_.data(), {}};
    for (std::size_t term = 0, start = 0; start < size_; ++term, start += rank * rank) {
      for (std::size_t at = start; at < start + rank * rank; ++at)
        matrices_[at] = static_cast<float>(factors[term] * total_[at]);
      all.remainders[term] = static_cast<float>(factors[term] * total_[start] - matrices_[start]);
    }
    return all;
  }

  template <std::uint32_t rank>
  void transpose_for_remover(float share) {
    for (std::size_t side = 0; side < 2; ++side) {
      const float weight = side == 0 ? share : share - 1;
      const std::size_t start = side * rank * rank;
      for (std::size_t row = 0; row < rank; ++row) {
        for (std::size_t column = 0; column < rank; ++column)
          transposed_[start + row * rank + column] =
              weight * matrices_[start + column * rank + row];
      }
    }
  }

  template <std::uint32_t rank>
  void play_game(const GameView& game, std::uint64_t sweeps) {
    constexpr std::size_t width = std::size_t{3} * rank;
    const auto add_both = [](StridedRows rows, std::size_t count, std::size_t plain,
                             double* moments) {
      for (std::size_t side = 0; side < 2; ++side) {
        add_moments<rank>(rows, rank, {rows.start + (1 + side) * rank, rows.stride, rows.chosen},
                          count, moments + side * rank * rank);
        moments[side * rank * rank] += static_cast<double>(plain);
      }
    };
    range_ = slight_range(game.control->aim, graph_.nodes);
    find_plain<rank>(game.rows, 3, 3);
    start_moments(std::size_t{2} * rank * rank, [&](NodeTile nodes, double* moments,
                                                    std::size_t tile) {
      Moved& others = start_moving(tile, nodes, width);
      for (std::size_t at = 0; at < nodes.count; ++at) {
        if (plain_[nodes[at]] != plain_row)
          others.nodes[others.count++] = static_cast<std::uint32_t>(nodes[at]);
      }
      add_both({game.rows, width, others.nodes}, others.count, nodes.count - others.count, moments);
    });
    GameControl& control = *game.control;
    for (; sweeps > 0; --sweeps) {
      std::array<GameTotals, Workers::max_tiles> totals{};
      for (std::size_t block = 0; block < blocks_; ++block) {
        const AllPairs all = all_pairs(rank, {-control.density, -control.density});
        transpose_for_remover<rank>(static_cast<float>(control.share));
        update_block(block, [&](NodeTile nodes, double* moments, std::size_t tile) {
          Moved& moved = start_moving(tile, nodes, width);
          totals[tile].add(play_tile<rank>(graph_, game, all, plain_.data(),
                                           slight_rows<rank>().data(), range_, nodes, moved));
          add_both({moved.rows, width}, moved.count, nodes.count - moved.count, moments);
        });
        commit<rank>(game.rows, 3);
      }
      for (std::size_t tile = 1; tile < tiles_; ++tile) totals[0].add(totals[tile]);
      control.follow(totals[0]);
    }
  }

  template <std::uint32_t rank>
  void ascend_rows(const ReplyView& reply, std::uint64_t sweeps) {
    const std::size_t width = reply.all_pairs_width();
    const auto add_rows = [&](NodeTile nodes, StridedRows rows, double* moments) {
      if (width == 0) return;
      add_moments<rank>({reply.fixed_at(nodes.first), nodes.step * 3 * rank}, width, rows,
                        nodes.count, moments);
    };
    find_plain<rank>(reply.rows, 1, 1);
    start_moments(width * rank, [&](NodeTile nodes, double* moments, std::size_t) {
      add_rows(nodes, {reply.rows + nodes.first * rank, nodes.step * rank}, moments);
    });
    for (; sweeps > 0; --sweeps) {
      std::array<ReplyTotals, Workers::max_tiles> totals{};
      for (std::size_t block = 0; block < blocks_; ++block) {
        const AllPairs all = all_pairs(
            rank, {-reply.density * reply.first_weight, -reply.density * reply.second_weight});
        update_block(block, [&](NodeTile nodes, double* moments, std::size_t tile) {
          Moved& moved = start_moving(tile, nodes, rank);
          totals[tile].add(ascend_tile<rank>(graph_, reply, all, plain_.data(), nodes, moved));
          add_rows(nodes, {moved.rows, rank}, moments);
        });
        commit<rank>(reply.rows, 1);
      }
      for (std::size_t tile = 1; tile < tiles_; ++tile) totals[0].add(totals[tile]);
      *reply.totals = totals[0];
    }
  }

  const Workers& workers_;
  SparseGraph graph_;
  std::size_t blocks_;
  std::size_t tiles_;
  std::vector<std::uint8_t> plain_;
  std::tuple<std::vector<SlightRows<16>>, std::vector<SlightRows<32>>, std::vector<SlightRows<64>>,
             std::vector<SlightRows<most_rank>>>
      slight_;
  float range_ = 0;
  std::vector<std::uint32_t> moved_nodes_;
  // Threads count in these, so each has a cache line.
  struct alignas(64) TileMoves {
    Moved rows;
  };
  std::array<TileMoves, Workers::max_tiles> moved_{};
  std::vector<float> next_;  // One block's new rows.
  std::size_t size_ = 0;     // Of the moments now in use.
  std::vector<double> by_tile_;
  std::vector<double> by_block_;
  std::vector<double> total_;
  std::vector<float> matrices_;
  std::vector<float> transposed_;
};

}  // namespace

std::unique_ptr<FactorKernels> make_factor_kernels(const Workers& workers,
                                                   const SparseGraph& graph) {
  return std::make_unique<CpuFactorKernels>(workers, graph);
}

}  // namespace nodeveil
