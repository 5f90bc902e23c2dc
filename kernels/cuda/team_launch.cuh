#pragma once

#include "cuda/queue.cuh"
#include "cuda/team.cuh"

// The launches that Thrust does not have. Their kernels stay in constant memory, where an array of
// candidates can be indexed. On the host each is a plain loop.

namespace nodeveil::gpu {

#ifdef __CUDACC__

/// Six blocks on a multiprocessor leave a thread 80 registers. Wide rows need more.
template <class Kernel>
__global__ void __launch_bounds__(team_block_threads, Kernel::Row::parts == 1 ? 6 : 3)
    run_teams(const __grid_constant__ Kernel kernel, std::size_t teams) {
  const std::size_t team =
      (std::size_t{blockIdx.x} * team_block_threads + threadIdx.x) / Kernel::Row::Lanes::size;
  if (team < teams) kernel(team);
}

template <class Kernel>
__global__ void __launch_bounds__(team_block_threads, 1)
    run_threads(const __grid_constant__ Kernel kernel, std::size_t threads) {
  const std::size_t thread = std::size_t{blockIdx.x} * team_block_threads + threadIdx.x;
  if (thread < threads) kernel(thread);
}

inline constexpr unsigned total_block_threads = 256;

/// One block adds up one part's terms, by a tree of fixed shape.
template <class Kernel>
__global__ void __launch_bounds__(total_block_threads)
    add_up(const __grid_constant__ Kernel kernel) {
  using Totals = typename Kernel::Totals;
  __shared__ alignas(Totals) unsigned char room[total_block_threads * sizeof(Totals)];
  auto* sums = reinterpret_cast<Totals*>(room);
  Totals own;
  const std::size_t end = kernel.start(blockIdx.x + 1);
  for (std::size_t at = kernel.start(blockIdx.x) + threadIdx.x; at < end; at += total_block_threads)
    own.add(kernel.terms[at]);
  for (unsigned half = total_block_threads / 2; half > 0; half /= 2) {
    if (threadIdx.x >= half && threadIdx.x < 2 * half) sums[threadIdx.x] = own;
    __syncthreads();
    if (threadIdx.x < half) own.add(sums[threadIdx.x + half]);
  }
  if (threadIdx.x == 0) kernel.finish(blockIdx.x, own);
}

#endif

template <class Kernel>
void for_each_thread(const Queue& queue, const Kernel& kernel, std::size_t threads) {
#ifdef __CUDACC__
  const OnGpu entered = queue.enter();
  const auto blocks = static_cast<unsigned>((threads - 1) / team_block_threads + 1);
  run_threads<<<blocks, team_block_threads, 0, queue.stream()>>>(kernel, threads);
  check(cudaGetLastError(), "a launch");
#else
  queue.for_each(kernel, threads);
#endif
}

/// Calls `kernel(index)` on all the lanes of a team, for each index below `teams`.
template <class Kernel>
void for_each_team(const Queue& queue, const Kernel& kernel, std::size_t teams) {
#ifdef __CUDACC__
  if (teams == 0) return;
  const OnGpu entered = queue.enter();
  const auto blocks =
      static_cast<unsigned>((teams * Kernel::Row::Lanes::size - 1) / team_block_threads + 1);
  run_teams<<<blocks, team_block_threads, 0, queue.stream()>>>(kernel, teams);
  check(cudaGetLastError(), "a launch");
#else
  queue.for_each(kernel, teams);
#endif
}

/// A block adds up a part of at least this many terms, and a group has at most this many parts.
inline constexpr std::size_t least_part_terms = 1024;
inline constexpr std::size_t most_parts = 256;

/// Adds up each of the `parts` of each group of `size` adjacent terms.
template <class Sum, class Finish>
struct AddTerms {
  using Totals = Sum;
  const Totals* terms;
  std::size_t size;
  std::size_t parts;
  Finish finish;
  [[nodiscard]] NODEVEIL_PORTABLE std::size_t start(std::size_t part) const {
    return part / parts * size + size * (part % parts) / parts;
  }
};

template <class Totals>
struct StoreParts {
  Totals* parts;
  NODEVEIL_PORTABLE void operator()(std::size_t part, const Totals& sum) const {
    parts[part] = sum;
  }
};

template <class Kernel>
void add_up_parts(const Queue& queue, const Kernel& kernel, std::size_t parts) {
#ifdef __CUDACC__
  const OnGpu entered = queue.enter();
  add_up<<<static_cast<unsigned>(parts), total_block_threads, 0, queue.stream()>>>(kernel);
  check(cudaGetLastError(), "a launch");
#else
  queue.for_each(
      [kernel](std::size_t part) {
        typename Kernel::Totals totals;
        for (std::size_t at = kernel.start(part); at < kernel.start(part + 1); ++at)
          totals.add(kernel.terms[at]);
        kernel.finish(part, totals);
      },
      parts);
#endif
}

/// Calls `finish(group, totals)` for each group of `size` adjacent terms. A long group is added up
/// in two stages, through `most_parts` places of `scratch`.
template <class Totals, class Finish>
void add_up_groups(const Queue& queue, const Totals* terms, std::size_t size, std::size_t groups,
                   Totals* scratch, const Finish& finish) {
  const std::size_t parts = std::min(size / least_part_terms, most_parts);
  if (parts > 1) {
    add_up_parts(queue, AddTerms<Totals, StoreParts<Totals>>{terms, size, parts, {scratch}},
                 groups * parts);
    terms = scratch;
    size = parts;
  }
  add_up_parts(queue, AddTerms<Totals, Finish>{terms, size, 1, finish}, groups);
}

}  // namespace nodeveil::gpu
