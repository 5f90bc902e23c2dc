#pragma once

#include "cuda/queue.cuh"
#include "cuda/team.cuh"

// The launches that Thrust does not have. Their kernels stay in constant memory, where an array of
// candidates can be indexed. On the host each is a plain loop.

namespace nodeveil::gpu {

#ifdef __CUDACC__

template <class Kernel>
__global__ void __launch_bounds__(team_block_threads, 1)
    run_teams(const __grid_constant__ Kernel kernel, std::size_t teams) {
  const std::size_t team = (std::size_t{blockIdx.x} * team_block_threads + threadIdx.x) / team_size;
  if (team < teams) kernel(team);
}

template <class Kernel>
__global__ void __launch_bounds__(team_block_threads, 1)
    run_threads(const __grid_constant__ Kernel kernel, std::size_t threads) {
  const std::size_t thread = std::size_t{blockIdx.x} * team_block_threads + threadIdx.x;
  if (thread < threads) kernel(thread);
}

inline constexpr unsigned total_block_threads = 256;

/// One block adds up one group's terms, by a tree of fixed shape.
template <class Kernel>
__global__ void __launch_bounds__(total_block_threads)
    add_up(const __grid_constant__ Kernel kernel) {
  using Totals = typename Kernel::Totals;
  __shared__ alignas(Totals) unsigned char room[total_block_threads * sizeof(Totals)];
  auto* sums = reinterpret_cast<Totals*>(room);
  Totals own;
  for (std::size_t at = threadIdx.x; at < kernel.size; at += total_block_threads)
    own.add(kernel.take(blockIdx.x, at));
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
  const OnCard entered = queue.enter();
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
  const OnCard entered = queue.enter();
  const auto blocks = static_cast<unsigned>((teams * team_size - 1) / team_block_threads + 1);
  run_teams<<<blocks, team_block_threads, 0, queue.stream()>>>(kernel, teams);
  check(cudaGetLastError(), "a launch");
#else
  queue.for_each(kernel, teams);
#endif
}

/// For each group, adds `kernel.take(group, at)` below `kernel.size`, and gives `finish` the
/// totals.
template <class Kernel>
void add_up_groups(const Queue& queue, const Kernel& kernel, std::size_t groups) {
#ifdef __CUDACC__
  const OnCard entered = queue.enter();
  add_up<<<static_cast<unsigned>(groups), total_block_threads, 0, queue.stream()>>>(kernel);
  check(cudaGetLastError(), "a launch");
#else
  queue.for_each(
      [kernel](std::size_t group) {
        typename Kernel::Totals totals;
        for (std::size_t at = 0; at < kernel.size; ++at) totals.add(kernel.take(group, at));
        kernel.finish(group, totals);
      },
      groups);
#endif
}

}  // namespace nodeveil::gpu
