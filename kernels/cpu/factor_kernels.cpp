#include <utility>
#include <vector>

#include "cpu/factor_tiles.hpp"
#include "cpu/flush_to_zero.hpp"
#include "cpu/parts.hpp"

namespace nodeveil {
namespace {

// A node costs about as much as this many entries.
constexpr std::size_t entries_a_node = 20;
// Fewer entries would not pay for handing a tile to a thread.
constexpr std::size_t least_tile_entries = 8000;

class CpuFactorKernels final : public FactorKernels {
 public:
  CpuFactorKernels(const Workers& workers, const SparseGraph& graph)
      : workers_(workers),
        nodes_(graph.nodes),
        starts_(graph.starts.begin(), graph.starts.end()),
        work_(graph.neighbours.size() + entries_a_node * nodes_),
        tiles_(tiles_for(work_)) {
    starts_.resize(nodes_ + 1, graph.neighbours.size());
    graph_ = {starts_.data(), graph.neighbours.data(), graph.neighbours.size()};
    // Tiles of equal work, however uneven the degrees.
    for (std::size_t node = 0, tile = 1; tile <= tiles_; ++tile) {
      while (starts_[node] + entries_a_node * node < work_ * tile / tiles_) ++node;
      tile_starts_[tile] = node;
    }
  }

  void reserve(std::uint32_t rank, std::size_t /*games*/) override {
    if (AllPairs::size(rank) <= all_pairs_.size()) return;
    moments_.resize(tiles_ * AllPairs::size(rank) / 2);
    all_pairs_.resize(AllPairs::size(rank));
  }
  [[nodiscard]] const std::uint64_t* starts() const override { return starts_.data(); }
  [[nodiscard]] const std::uint32_t* neighbours() const override { return graph_.neighbours; }
  [[nodiscard]] const float* directions() const override { return generic_directions().data(); }

  void play(std::span<GameView> games, std::uint64_t sweeps) override {
    for (GameView& game : games) {
      for (std::uint64_t sweep = 0; sweep < sweeps; ++sweep) play_sweep(game);
    }
  }

  void weigh(const SparsePlusLowRank& matrix) override {
    for_each_tile(matrix.rank, tiles_, [&]<class Row>(const Row&, std::size_t tile) {
      weigh_tile<Row>(graph_, matrix, tile_at(tile));
    });
  }

  void ascend(const AscentView& ascent, std::uint64_t sweeps) override {
    const std::size_t blocks = ascent.steps.in_blocks ? sweep_blocks : 1;
    const std::size_t tiles = tiles_for(work_ / blocks);
    const std::uint32_t rank = ascent.matrix.rank;
    for (; sweeps > 0; --sweeps) {
      const AllPairs all = all_pairs(ascent.moment_source(), rank);
      std::array<double, Workers::max_tiles> values{};
      for (std::size_t block = 0; block < blocks; ++block) {
        const auto nodes_of = [&](std::size_t tile) {
          const std::size_t first = tile_starts_[tile * tiles_ / tiles];
          return NodeTile{first + (block + blocks - first % blocks) % blocks,
                          tile_starts_[(tile + 1) * tiles_ / tiles], blocks};
        };
        for_each_tile(rank, tiles, [&]<class Row>(const Row&, std::size_t tile) {
          values[tile] += ascend_tile<Row>(graph_, ascent, all, nodes_of(tile));
        });
        for_each_tile(rank, tiles, [&]<class Row>(const Row&, std::size_t tile) {
          const NodeTile moved = nodes_of(tile);
          for (std::size_t node = moved.first; node < moved.end; node += blocks) {
            const Row next = Row::load(ascent.previous + node * Row::size);
            Row::load(ascent.rows + node * Row::size).store(ascent.previous + node * Row::size);
            next.store(ascent.rows + node * Row::size);
          }
        });
      }
      *ascent.value = std::accumulate(values.begin(), values.end(), 0.0);
    }
  }

  void multiply(const SparsePlusLowRank& matrix, const double* vector, double* product) override {
    const std::size_t size = std::size_t{matrix.terms} * matrix.rank;
    workers_.for_each(size > 0 ? tiles_ : 0, [&](std::size_t tile) {
      add_vector_moments(matrix, tile_at(tile), vector, cleared_moments(tile));
    });
    add_up_moments(size);
    workers_.for_each(tiles_, [&](std::size_t tile) {
      multiply_tile(graph_, matrix, tile_at(tile), moments_.data(), vector, product);
    });
  }

 private:
  static std::size_t tiles_for(std::size_t work) {
    return std::clamp<std::size_t>(work / least_tile_entries, 1, Workers::max_tiles);
  }

  [[nodiscard]] NodeTile tile_at(std::size_t tile) const {
    return {tile_starts_[tile], tile_starts_[tile + 1]};
  }

  /// Calls `work(row, tile)`, where the row only gives its type.
  template <class Work>
  void for_each_tile(std::uint32_t rank, std::size_t tiles, const Work& work) const {
    workers_.for_each(tiles, [&](std::size_t tile) {
      [[maybe_unused]] const FlushToZero flush;
      at_rank(rank, [&](auto fixed) {
        with_widest_rows<fixed()>([&](const auto& row) { work(row, tile); });
      });
    });
  }

  double* cleared_moments(std::size_t tile) {
    const std::size_t size = moments_.size() / tiles_;
    std::fill_n(&moments_[tile * size], size, 0);
    return &moments_[tile * size];
  }

  /// Into the first tile's place.
  void add_up_moments(std::size_t size) {
    const std::size_t stride = moments_.size() / tiles_;
    for (std::size_t tile = 1; tile < tiles_; ++tile) {
      for (std::size_t at = 0; at < size; ++at) moments_[at] += moments_[tile * stride + at];
    }
  }

  AllPairs all_pairs(const MomentSource& source, std::uint32_t rank) {
    const std::size_t size = std::size_t{source.terms} * rank * rank;
    for_each_tile(rank, size > 0 ? tiles_ : 0, [&]<class Row>(const Row&, std::size_t tile) {
      add_moments<Row>(source, tile_at(tile), cleared_moments(tile));
    });
    add_up_moments(size);
    const AllPairs all{all_pairs_.data(), rank};
    for (std::size_t entry = 0; entry < size; ++entry)
      all.set(entry, -source.density * moments_[entry]);
    return all;
  }

  void play_sweep(GameView& game) {
    const AllPairs all = all_pairs(game.moment_source(game.control->density), game.rank);
    std::array<GameTotals, Workers::max_tiles> totals{};
    for_each_tile(game.rank, tiles_, [&]<class Row>(const Row&, std::size_t tile) {
      totals[tile] = play_tile<Row>(graph_, game, all, tile_at(tile));
    });
    for (std::size_t tile = 1; tile < tiles_; ++tile) totals[0].add(totals[tile]);
    game.control->follow(totals[0]);
    std::swap(game.rows, game.next);
  }

  const Workers& workers_;
  std::size_t nodes_;
  std::vector<std::uint64_t> starts_;
  NeighbourLists graph_{};
  std::size_t work_;
  std::size_t tiles_;
  std::array<std::size_t, Workers::max_tiles + 1> tile_starts_{};

  std::vector<double> moments_;  // By tile.
  std::vector<float> all_pairs_;
};

}  // namespace

std::unique_ptr<FactorKernels> make_factor_kernels(const Workers& workers,
                                                   const SparseGraph& graph) {
  return std::make_unique<CpuFactorKernels>(workers, graph);
}

}  // namespace nodeveil
