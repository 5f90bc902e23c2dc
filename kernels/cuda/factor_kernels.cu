#include "cuda/ascent_kernels.cuh"
#include "cuda/game_kernels.cuh"
#include "cuda/parts.cuh"
#include "cuda/team_launch.cuh"

namespace nodeveil::gpu {
namespace {

class CudaFactorKernels final : public FactorKernels {
 public:
  CudaFactorKernels(const Queue& queue, std::shared_ptr<const ResidentGraph> graph)
      : queue_(queue),
        resident_(std::move(graph)),
        graph_(resident_->view()),
        segments_(resident_->block_starts.back()),
        vector_runs_((graph_.nodes - 1) / VectorMoments::run + 1),
        segment_products_(queue.allocate<double>(segments_)),
        vector_moments_(queue.allocate<double>(std::size_t{2} * most_rank)),
        values_(queue.allocate<Total>(graph_.nodes)),
        partial_totals_(queue.allocate<GameTotals>(most_games * most_parts)) {}

  void reserve(std::uint32_t rank, std::size_t games) override {
    games = std::clamp<std::size_t>(games, 1, most_games);
    if (rank <= rank_ && games <= games_) return;
    rank = std::max(rank, std::exchange(rank_, 0));
    games = std::max(games, games_);
    moments_by_run_ = queue_.allocate<double>(games * MomentPass::runs_for(graph_.nodes, rank) *
                                              AllPairs::size(rank) / 2);
    matrices_ = queue_.allocate<float>(games * AllPairs::size(rank));
    game_totals_ = queue_.allocate<GameTotals>(games * graph_.nodes);
    segment_rows_ = queue_.allocate<float>(segments_ * games * players * rank);
    vector_by_run_ = queue_.allocate<Total>(vector_runs_ * 2 * rank);
    rank_ = rank;
    games_ = games;
  }
  [[nodiscard]] const std::uint64_t* starts() const override { return graph_.starts; }
  [[nodiscard]] const std::uint32_t* neighbours() const override { return graph_.neighbours; }
  [[nodiscard]] const float* directions() const override { return graph_.directions; }

  void play(std::span<GameView> games, std::uint64_t sweeps) override {
    for (; !games.empty(); games = games.subspan(std::min(games.size(), most_games))) {
      for (std::uint64_t sweep = 0; sweep < sweeps; ++sweep)
        play_sweep(games.first(std::min(games.size(), most_games)));
    }
  }

  void weigh(const SparsePlusLowRank& matrix) override {
    at_rank(matrix.rank, [&](auto rank) {
      for_each_team(queue_, WeighEntries<decltype(rank)::value>{graph_, matrix},
                    graph_.nodes + segments_);
    });
  }

  void ascend(const AscentView& ascent, std::uint64_t sweeps) override {
    const std::uint32_t rank = ascent.matrix.rank;
    const MomentPass moments{
        graph_.nodes, rank, moments_by_run_.get(), matrices_.get(), {ascent.moment_source()}};
    AscentPass pass{graph_,         ascent,
                    moments.all(0), segment_rows_.get(),
                    values_.get(),  ascent.steps.in_blocks ? sweep_blocks : 1};
    for (; sweeps > 0; --sweeps) {
      if (ascent.matrix.terms > 0) find_moments(moments, 1);
      for (pass.block = 0; pass.block < std::min(graph_.nodes, pass.blocks); ++pass.block) {
        const std::size_t nodes = (graph_.nodes - pass.block - 1) / pass.blocks + 1;
        pass.first_segment = resident_->block_starts[pass.block];
        const std::size_t end =
            pass.blocks > 1 ? resident_->block_starts[pass.block + 1] : segments_;
        at_rank(rank, [&](auto fixed) {
          for_each_team(queue_, AscendSegments<decltype(fixed)::value>{pass},
                        end - pass.first_segment);
          for_each_team(queue_, AscendNodes<decltype(fixed)::value>{pass}, nodes);
        });
        for_each_thread(queue_, CommitRows{pass}, nodes * rank);
      }
    }
    add_up_groups(queue_, values_.get(), graph_.nodes, 1, partial_sums(),
                  StoreTotals{ascent.value});
  }

  void multiply(const SparsePlusLowRank& matrix, const double* vector, double* product) override {
    if (const std::size_t width = std::size_t{matrix.terms} * matrix.rank; width > 0) {
      for_each_thread(queue_, VectorMoments{matrix, vector_runs_, vector, vector_by_run_.get()},
                      vector_runs_ * width);
      add_up_groups(queue_, vector_by_run_.get(), vector_runs_, width, partial_sums(),
                    StoreTotals{vector_moments_.get()});
    }
    for (const bool on_segments : {true, false}) {
      for_each_team(queue_,
                    MultiplyNodes{graph_, matrix, on_segments, vector_moments_.get(), vector,
                                  segment_products_.get(), product},
                    on_segments ? segments_ : graph_.nodes);
    }
  }

 private:
  [[nodiscard]] Total* partial_sums() const { return partial_sums_.get(); }

  void find_moments(const MomentPass& pass, std::size_t games) const {
    for_each_thread(queue_, MomentsByRun{pass}, games * pass.runs() * pass.entries());
    for_each_thread(queue_, AddMoments{pass}, games * pass.entries());
  }

  void play_sweep(std::span<GameView> games) const {
    MomentPass moments{graph_.nodes, games.front().rank, moments_by_run_.get(), matrices_.get()};
    GamePass pass{graph_, games.size(), matrices_.get(), segment_rows_.get(), game_totals_.get()};
    FollowTotals follow;
    for (std::size_t game = 0; game < games.size(); ++game) {
      pass.games[game] = games[game];
      moments.sources[game] = games[game].moment_source(0);
      moments.controls[game] = follow.controls[game] = games[game].control;
      std::swap(games[game].rows, games[game].next);
    }
    find_moments(moments, games.size());
    at_rank(moments.rank, [&](auto rank) {
      for_each_team(queue_, PlaySegments<decltype(rank)::value>{pass}, segments_ * games.size());
      for_each_team(queue_, PlayNodes<decltype(rank)::value>{pass}, graph_.nodes * games.size());
    });
    add_up_groups(queue_, game_totals_.get(), graph_.nodes, games.size(), partial_totals_.get(),
                  follow);
  }

  const Queue& queue_;
  std::shared_ptr<const ResidentGraph> resident_;
  GraphView graph_;
  std::size_t segments_;
  std::size_t vector_runs_;
  Buffer segment_products_;
  Buffer vector_moments_;
  Array<Total> values_;
  Array<GameTotals> partial_totals_;
  Array<Total> partial_sums_ = queue_.allocate<Total>(most_parts * 2 * most_rank);
  std::uint32_t rank_ = 0;
  std::size_t games_ = 0;
  Buffer moments_by_run_;
  Array<float> matrices_;
  Array<GameTotals> game_totals_;
  Array<float> segment_rows_;
  Array<Total> vector_by_run_;
};

}  // namespace

std::unique_ptr<FactorKernels> make_factor_kernels(
    const Queue& queue, Residents& residents, const std::shared_ptr<const SparseGraph>& graph) {
  return std::make_unique<CudaFactorKernels>(queue, residents.copy_of<ResidentGraph>(graph, queue));
}

}  // namespace nodeveil::gpu
