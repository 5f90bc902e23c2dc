#include <optional>

#include "cuda/game_kernels.cuh"
#include "cuda/parts.cuh"
#include "cuda/reply_kernels.cuh"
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
        runs_((graph_.nodes - 1) / RunMoments::run + 1),
        by_segment_(queue.allocate<double>(segments_)),
        moments_(queue.allocate<double>(std::size_t{2} * most_rank)) {}

  void reserve(std::uint32_t rank, std::size_t games) override {
    games = std::clamp<std::size_t>(games, 1, most_games);
    if (rank <= rank_ && games <= games_) return;
    rank = std::max(rank, std::exchange(rank_, 0));
    games = std::max(games, games_);
    all_.emplace(queue_, graph_.nodes, rank, games);
    game_totals_ = queue_.allocate<GameTotals>(games * all_->slots());
    reply_totals_ = queue_.allocate<ReplyTotals>(all_->slots());
    hub_rows_ = queue_.allocate<float>(segments_ * games * GamePass::hub_row_count * rank);
    by_run_ = queue_.allocate<double>(runs_ * 2 * rank);
    rank_ = rank;
    games_ = games;
  }

  void play(std::span<const GameView> games, std::uint64_t sweeps) override {
    for (; !games.empty(); games = games.subspan(std::min(games.size(), most_games))) {
      at_rank(games.front().rank, [&](auto rank) {
        play_games<decltype(rank)::value>(games.first(std::min(games.size(), most_games)), sweeps);
      });
    }
  }

  void weigh(const ReplyView& reply) override {
    at_rank(reply.rank, [&](auto rank) {
      for_each_team(queue_, WeighEntries<decltype(rank)::value>{pass_of(reply)},
                    graph_.nodes + segments_);
    });
  }

  void ascend(const ReplyView& reply, std::uint64_t sweeps) override {
    at_rank(reply.rank, [&](auto rank) { ascend_rows<decltype(rank)::value>(reply, sweeps); });
  }

  void multiply(const ReplyView& reply, const double* vector, double* product) override {
    const std::size_t width = std::size_t{reply.terms} * reply.rank;
    for_each_thread(queue_, RunMoments{reply, graph_.nodes, vector, by_run_.get()}, runs_ * width);
    add_up_groups(queue_, AddRuns{runs_, width, by_run_.get(), moments_.get()}, width);
    for (const bool on_segments : {true, false}) {
      for_each_team(queue_,
                    MultiplyNodes{graph_, reply, on_segments, moments_.get(), vector,
                                  by_segment_.get(), product},
                    on_segments ? segments_ : graph_.nodes);
    }
  }

 private:
  /// Calls `work(nodes, segments)` for each block of a sweep, with the pass set to that block.
  template <class Pass, class Work>
  void for_each_block(Pass& pass, const MovingRows& moving, const Work& work) const {
    for (pass.block = 0; pass.block < std::min(graph_.nodes, sweep_blocks); ++pass.block) {
      pass.first_segment = resident_->block_starts[pass.block];
      work((graph_.nodes - pass.block - 1) / sweep_blocks + 1,
           resident_->block_starts[pass.block + 1] - pass.first_segment);
      all_->commit(moving, pass.block);
    }
  }

  template <std::uint32_t rank>
  void play_games(std::span<const GameView> games, std::uint64_t sweeps) const {
    GameSteps<rank> pass{{graph_,
                          games.size(),
                          {},
                          all_->view(rank),
                          0,
                          0,
                          all_->slots(),
                          all_->next(),
                          game_totals_.get(),
                          hub_rows_.get()}};
    MovingRows moving{rank, games.size()};
    FinishSweep finish{all_->slots(), game_totals_.get(), {}};
    for (std::size_t game = 0; game < games.size(); ++game) {
      pass.games[game] = games[game];
      moving.rows[game] = games[game].rows;
      moving.controls[game] = finish.controls[game] = games[game].control;
    }
    all_->start(moving);
    for (; sweeps > 0; --sweeps) {
      for_each_block(pass, moving, [&](std::size_t nodes, std::size_t segments) {
        for_each_team(queue_, SegmentTesterFields<rank>{pass}, segments);
        for_each_team(queue_, HubTesters<rank>{pass}, segments);
        for_each_team(queue_, SegmentRemoverField<rank>{pass}, segments);
        for_each_team(queue_, PlayNodes<rank>{pass}, nodes);
      });
      add_up_groups(queue_, finish, games.size());
    }
  }

  [[nodiscard]] ReplyPass pass_of(const ReplyView& reply) const {
    return {graph_, reply,        all_->view(reply.rank), 0,
            0,      all_->next(), reply_totals_.get(),    hub_rows_.get()};
  }

  template <std::uint32_t rank>
  void ascend_rows(const ReplyView& reply, std::uint64_t sweeps) const {
    ReplyPass pass = pass_of(reply);
    const MovingRows moving{rank, 1, {reply.rows}, {}, reply};
    all_->start(moving);
    for (; sweeps > 0; --sweeps) {
      for_each_block(pass, moving, [&](std::size_t nodes, std::size_t segments) {
        for_each_team(queue_, SegmentReplyField<rank>{pass}, segments);
        for_each_team(queue_, AscendNodes<rank>{pass}, nodes);
      });
      add_up_groups(queue_, FinishAscent{all_->slots(), reply_totals_.get(), reply.totals}, 1);
    }
  }

  const Queue& queue_;
  std::shared_ptr<const ResidentGraph> resident_;
  GraphView graph_;
  std::size_t segments_;
  std::size_t runs_;
  Buffer by_segment_;
  Buffer moments_;
  std::uint32_t rank_ = 0;
  std::size_t games_ = 0;
  std::optional<AllPairs> all_;
  Array<GameTotals> game_totals_;
  Array<ReplyTotals> reply_totals_;
  Array<float> hub_rows_;
  Buffer by_run_;
};

}  // namespace

std::unique_ptr<FactorKernels> make_factor_kernels(
    const Queue& queue, Residents& residents, const std::shared_ptr<const SparseGraph>& graph) {
  return std::make_unique<CudaFactorKernels>(queue, residents.copy_of<ResidentGraph>(graph, queue));
}

}  // namespace nodeveil::gpu
