#pragma once

#include <cstddef>
#include <cstdint>

#include "elementwise/factor_rows.hpp"

// A team is the part of a warp that works on one node. Its lanes hold neighbouring entries of each
// row, so a row is read in one coalesced access. Compiled for the host, a team is a single lane.

namespace nodeveil::gpu {

/// The most entries of a neighbour list that one team takes. A longer list is cut into segments.
inline constexpr std::uint32_t segment_length = longest_plain_sum;
inline constexpr unsigned team_block_threads = 128;

template <std::uint32_t rank>
struct Team {
#ifdef __CUDACC__
  static constexpr unsigned size = rank < 16 ? rank : (rank < 128 ? 16 : 32);
#else
  static constexpr unsigned size = 1;
#endif

#ifdef __CUDA_ARCH__
  __device__ static unsigned lane() { return threadIdx.x % size; }
  /// The teams of a warp go their own ways.
  __device__ static unsigned mask() { return ~0U >> (32 - size) << (threadIdx.x % 32 - lane()); }
  __device__ static float from_lane(float value, unsigned source) {
    return __shfl_sync(mask(), value, static_cast<int>(source), size);
  }
  /// Every lane gets the same sum, in a fixed order.
  template <class Value>
  __device__ static Value sum(Value value) {
#pragma unroll
    for (int distance = size / 2; distance > 0; distance /= 2)
      value += __shfl_xor_sync(mask(), value, distance, size);
    return value;
  }
  __device__ static void barrier() { __syncwarp(mask()); }
#else
  NODEVEIL_PORTABLE static unsigned lane() { return 0; }
  NODEVEIL_PORTABLE static float from_lane(float value, unsigned /*source*/) { return value; }
  template <class Value>
  NODEVEIL_PORTABLE static Value sum(Value value) {
    return value;
  }
  NODEVEIL_PORTABLE static void barrier() {}
#endif
};

#ifdef __CUDA_ARCH__
#define NODEVEIL_ROLLED _Pragma("unroll 2")
#else
#define NODEVEIL_ROLLED
#endif

/// One lane's share of a row.
template <std::uint32_t rank>
struct TeamRow {
  using Lanes = Team<rank>;
  static constexpr std::size_t size = rank;
  static constexpr unsigned parts = rank / Lanes::size;

  float part[parts] = {};

  NODEVEIL_PORTABLE static TeamRow load(const float* entries) {
    TeamRow row;
    for (unsigned k = 0; k < parts; ++k) row.part[k] = entries[k * Lanes::size + Lanes::lane()];
    return row;
  }
  NODEVEIL_PORTABLE void store(float* entries) const {
    for (unsigned k = 0; k < parts; ++k) entries[k * Lanes::size + Lanes::lane()] = part[k];
  }
  /// For a value that every lane has, in a place that every lane may have read.
  template <class Value>
  NODEVEIL_PORTABLE static void store_once(Value* place, const Value& value) {
    Lanes::barrier();
    if (Lanes::lane() == 0) *place = value;
  }
  NODEVEIL_PORTABLE static TeamRow on_axis(float length) {
    TeamRow row;
    row.part[0] = Lanes::lane() == 0 ? length : 0;
    return row;
  }
  [[nodiscard]] NODEVEIL_PORTABLE float first() const { return Lanes::from_lane(part[0], 0); }
  [[nodiscard]] NODEVEIL_PORTABLE TeamRow off_axis() const {
    TeamRow row = *this;
    if (Lanes::lane() == 0) row.part[0] = 0;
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
  NODEVEIL_PORTABLE static float total(float terms) { return Lanes::sum(terms); }
  NODEVEIL_PORTABLE static float scalar(float alike) { return alike; }

  /// This row times a square matrix.
  [[nodiscard]] NODEVEIL_PORTABLE TeamRow times(const float* matrix) const {
    TeamRow product;
    for (unsigned k = 0; k < parts; ++k) {
      NODEVEIL_ROLLED
      for (unsigned source = 0; source < Lanes::size; ++source)
        product.add(Lanes::from_lane(part[k], source),
                    load(matrix + std::size_t{k * Lanes::size + source} * rank));
    }
    return product;
  }

  NODEVEIL_PORTABLE friend TeamRow operator+(TeamRow left, const TeamRow& right) {
    left.add(1, right);
    return left;
  }
  NODEVEIL_PORTABLE friend TeamRow operator-(TeamRow left, const TeamRow& right) {
    left.add(-1, right);
    return left;
  }
  NODEVEIL_PORTABLE friend TeamRow operator*(float scale, TeamRow row) {
    for (unsigned k = 0; k < parts; ++k) row.part[k] *= scale;
    return row;
  }
  NODEVEIL_PORTABLE friend float dot(const TeamRow& left, const TeamRow& right) {
    return total(left.products(right));
  }
};

/// Calls `use(entry, load(entry))` for the entries from `first` on. A shuffle waits for its row, so
/// several rows are asked for before the first is used.
template <std::uint32_t rank, class Load, class Use>
NODEVEIL_PORTABLE void for_each_entry(std::uint64_t first, std::uint32_t count, const Load& load,
                                      const Use& use) {
  constexpr std::uint32_t together = TeamRow<rank>::parts == 1 ? 4 : 2;
  std::uint32_t done = 0;
  for (; done + together <= count; done += together) {
    decltype(load(first)) loaded[together];
    for (std::uint32_t k = 0; k < together; ++k) loaded[k] = load(first + done + k);
    for (std::uint32_t k = 0; k < together; ++k) use(first + done + k, loaded[k]);
  }
  for (; done < count; ++done) use(first + done, load(first + done));
}

}  // namespace nodeveil::gpu
