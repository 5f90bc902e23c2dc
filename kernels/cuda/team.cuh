#pragma once

#include <cstdint>

#include "elementwise/portable.hpp"

// A team is the half warp that works on one node. Its lanes hold neighbouring entries of each row,
// so a row is read in one coalesced access. Compiled for the host, a team is a single lane.

namespace nodeveil::gpu {

/// The most entries of a neighbour list that one team takes. A longer list is cut into segments.
inline constexpr std::uint32_t segment_length = 128;

#ifdef __CUDACC__
inline constexpr unsigned team_size = 16;
#else
inline constexpr unsigned team_size = 1;
#endif
inline constexpr unsigned team_block_threads = 128;

#ifdef __CUDA_ARCH__

#define NODEVEIL_ROLLED _Pragma("unroll 4")

__device__ inline unsigned lane() { return threadIdx.x % team_size; }
/// The two teams of a warp go their own ways.
__device__ inline unsigned team_mask() { return 0xFFFFU << (threadIdx.x & team_size); }

template <class Value>
__device__ Value from_lane(Value value, unsigned source) {
  return __shfl_sync(team_mask(), value, static_cast<int>(source), team_size);
}

/// Every lane gets the same sum, in a fixed order.
template <class Value>
__device__ Value team_sum(Value value) {
#pragma unroll
  for (int distance = team_size / 2; distance > 0; distance /= 2)
    value += __shfl_xor_sync(team_mask(), value, distance, team_size);
  return value;
}

__device__ inline void team_barrier() { __syncwarp(team_mask()); }

/// Reads a segment of a list once, into shared memory, for all the passes and candidates to come.
__device__ inline const std::uint32_t* staged(const std::uint32_t* list, std::uint32_t count) {
  __shared__ std::uint32_t lists[team_block_threads / team_size][segment_length];
  std::uint32_t* own = lists[threadIdx.x / team_size];
  for (std::uint32_t at = lane(); at < count; at += team_size) own[at] = list[at];
  team_barrier();
  return own;
}

#else

#define NODEVEIL_ROLLED

NODEVEIL_PORTABLE inline unsigned lane() { return 0; }
template <class Value>
NODEVEIL_PORTABLE Value from_lane(Value value, unsigned /*source*/) {
  return value;
}
template <class Value>
NODEVEIL_PORTABLE Value team_sum(Value value) {
  return value;
}
NODEVEIL_PORTABLE inline void team_barrier() {}
NODEVEIL_PORTABLE inline const std::uint32_t* staged(const std::uint32_t* list,
                                                     std::uint32_t /*count*/) {
  return list;
}

#endif

/// One lane's share of a row.
template <std::uint32_t rank>
struct TeamRow {
  static constexpr unsigned parts = rank / team_size;

  float part[parts] = {};

  NODEVEIL_PORTABLE static TeamRow load(const float* entries) {
    TeamRow row;
    for (unsigned k = 0; k < parts; ++k) row.part[k] = entries[k * team_size + lane()];
    return row;
  }
  NODEVEIL_PORTABLE void store(float* entries) const {
    for (unsigned k = 0; k < parts; ++k) entries[k * team_size + lane()] = part[k];
  }
  NODEVEIL_PORTABLE static TeamRow on_axis(float length) {
    TeamRow row;
    row.part[0] = lane() == 0 ? length : 0;
    return row;
  }
  [[nodiscard]] NODEVEIL_PORTABLE float first() const { return from_lane(part[0], 0); }
  [[nodiscard]] NODEVEIL_PORTABLE TeamRow off_axis() const {
    TeamRow row = *this;
    if (lane() == 0) row.part[0] = 0;
    return row;
  }

  NODEVEIL_PORTABLE void add(float scale, const TeamRow& other) {
    for (unsigned k = 0; k < parts; ++k) part[k] += scale * other.part[k];
  }
  /// This lane's terms of the dot product.
  [[nodiscard]] NODEVEIL_PORTABLE float products(const TeamRow& other) const {
    float sum = 0;
    for (unsigned k = 0; k < parts; ++k) sum += part[k] * other.part[k];
    return sum;
  }
  /// This row times a square matrix.
  [[nodiscard]] NODEVEIL_PORTABLE TeamRow times(const float* matrix) const {
    TeamRow product;
    for (unsigned k = 0; k < parts; ++k) {
      NODEVEIL_ROLLED
      for (unsigned source = 0; source < team_size; ++source)
        product.add(from_lane(part[k], source),
                    load(matrix + std::size_t{k * team_size + source} * rank));
    }
    return product;
  }

  NODEVEIL_PORTABLE friend TeamRow operator+(TeamRow left, const TeamRow& right) {
    left.add(1, right);
    return left;
  }
  NODEVEIL_PORTABLE friend TeamRow operator*(float scale, TeamRow row) {
    for (unsigned k = 0; k < parts; ++k) row.part[k] *= scale;
    return row;
  }
  NODEVEIL_PORTABLE friend float dot(const TeamRow& left, const TeamRow& right) {
    return team_sum(left.products(right));
  }
};

}  // namespace nodeveil::gpu
