#include "cuda/all_pairs.cuh"
#include "cuda/team_launch.cuh"

namespace nodeveil::gpu {
namespace {

/// Puts a block's new rows in place, and copies both factors of its moments in double precision.
struct CommitRows {
  MovingRows moving;
  std::uint32_t nodes;
  std::uint32_t block;
  std::size_t slots;
  const float* next;  // Null if the rows have not moved.
  double* wide;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::uint32_t columns = moving.left() + moving.right();
    const std::uint32_t fixed_columns = columns - moving.width();
    const std::size_t place = at / columns;
    const std::size_t column = at % columns;
    const std::size_t node = block + place % slots * sweep_blocks;
    if (node >= nodes) {
      wide[at] = 0;
    } else if (column < fixed_columns) {
      wide[at] = moving.reply.fixed_at(node)[column];
    } else {
      float& entry = moving.rows[place / slots][node * moving.width() + column - fixed_columns];
      if (next != nullptr) entry = next[place * moving.width() + column - fixed_columns];
      wide[at] = entry;
    }
  }
};

/// One entry of one candidate's moments.
struct UpdateMoments {
  MovingRows moving;
  std::uint32_t block;
  std::size_t chunks;
  const double* by_chunk;
  double* sums;
  AllPairsView all;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::uint32_t rank = moving.rank;
    const std::size_t size = std::size_t{moving.left()} * moving.right();
    const std::size_t game = at / size;
    const std::size_t entry = at % size;
    double sum = 0;
    for (std::size_t chunk = 0; chunk < chunks; ++chunk)
      sum += by_chunk[(game * chunks + chunk) * size + entry];
    double* own = sums + game * (sweep_blocks + 1) * size + entry;
    const double total = own[sweep_blocks * size] += sum - own[block * size];
    own[block * size] = sum;

    const auto left = static_cast<std::uint32_t>(entry / moving.right());
    const auto right = static_cast<std::uint32_t>(entry % moving.right());
    const std::uint32_t which = left / rank + right / rank;
    const double value =
        total * (moving.is_game() ? -moving.controls[game]->density
                                  : -moving.reply.density * moving.reply.weight(which));
    const auto rounded = static_cast<float>(value);
    all.matrix(game, which)[left % rank * rank + right % rank] = rounded;
    all.transposed(game, which)[right % rank * rank + left % rank] = rounded;
    if (left % rank + right % rank == 0)
      all.remainder(game, which) = static_cast<float>(value - rounded);
  }
};

}  // namespace

AllPairs::AllPairs(const Queue& queue, std::uint32_t nodes, std::uint32_t rank, std::size_t games)
    : queue_(queue),
      nodes_(nodes),
      chunk_(std::min<std::size_t>(nodes / sweep_blocks + 1, 512)),
      slots_((nodes / sweep_blocks / chunk_ + 1) * chunk_),
      next_(queue.allocate<float>(games * slots_ * 3 * rank)),
      wide_(queue.allocate<double>(games * slots_ * 3 * rank)),
      by_chunk_(queue.allocate<double>(games * slots_ / chunk_ * 2 * rank * rank)),
      sums_(queue.allocate<double>(games * (sweep_blocks + 1) * 2 * rank * rank)),
      matrices_(queue.allocate<float>(games * AllPairsView::size(rank))) {}

void AllPairs::start(const MovingRows& moving) const {
  queue_.clear(sums_.get(), moving.count * (sweep_blocks + 1) * moving.left() * moving.right());
  for (std::uint32_t block = 0; block < std::min(nodes_, sweep_blocks); ++block)
    update(moving, block, false);
}

void AllPairs::update(const MovingRows& moving, std::uint32_t block, bool moved) const {
  const std::int64_t left = moving.left();
  const std::int64_t right = moving.right();
  const std::int64_t columns = left + right;
  const auto chunk = static_cast<std::int64_t>(chunk_);
  for_each_thread(
      queue_, CommitRows{moving, nodes_, block, slots_, moved ? next_.get() : nullptr, wide_.get()},
      moving.count * slots_ * static_cast<std::size_t>(columns));
  // Each node is a column, so right left^T in cuBLAS's order is left^T right row by row.
  const double one = 1;
  const double zero = 0;
  check(cublasDgemmStridedBatched_64(
            queue_.blas(), CUBLAS_OP_N, CUBLAS_OP_T, right, left, chunk, &one, wide_.get() + left,
            columns, columns * chunk, wide_.get(), columns, columns * chunk, &zero, by_chunk_.get(),
            right, left * right, static_cast<std::int64_t>(moving.count * slots_ / chunk_)),
        "cublasDgemmStridedBatched");
  for_each_thread(queue_,
                  UpdateMoments{moving, block, slots_ / chunk_, by_chunk_.get(), sums_.get(),
                                view(moving.rank)},
                  moving.count * static_cast<std::size_t>(left * right));
}

}  // namespace nodeveil::gpu
