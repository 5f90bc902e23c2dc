#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <vector>

#include "cpu/workers.hpp"
#include "trusted/read/graph/adjacency.hpp"

// Products with (B o F F^T) for thin factors, in one pass over the edges and with no n x n matrix.

namespace nodeveil {

/// One node's row of a factor. Eigen would not follow the instruction set chosen at load time.
struct alignas(64) FactorRow {
  static constexpr std::size_t rank = 16;
  using Eight = float __attribute__((vector_size(32)));
  using Four = float __attribute__((vector_size(16)));

  Eight low{};
  Eight high{};

  float operator[](std::size_t axis) const { return axis < 8 ? low[axis] : high[axis - 8]; }
  void add_at(std::size_t axis, float value) { (axis < 8 ? low : high)[axis % 8] += value; }
  void add(float scale, const FactorRow& other) {
    low += scale * other.low;
    high += scale * other.high;
  }
  [[nodiscard]] float norm() const;
};

template <std::size_t count>
using FactorRows = std::array<FactorRow, count>;

inline FactorRow operator*(float scale, const FactorRow& row) {
  return {scale * row.low, scale * row.high};
}

template <std::size_t count>
inline float dot(const FactorRows<count>& left, const FactorRows<count>& right) {
  FactorRow::Eight products = left[0].low * right[0].low + left[0].high * right[0].high;
  for (std::size_t k = 1; k < count; ++k) {
    products += left[k].low * right[k].low + left[k].high * right[k].high;
  }
  const auto halves = std::bit_cast<std::array<FactorRow::Four, 2>>(products);
  const FactorRow::Four sums = halves[0] + halves[1];
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

inline float dot(const FactorRow& left, const FactorRow& right) { return dot<1>({left}, {right}); }
inline float FactorRow::norm() const { return std::sqrt(dot(*this, *this)); }

template <std::size_t count>
inline void add_scaled(float scale, const FactorRows<count>& source, FactorRows<count>& target) {
  for (std::size_t k = 0; k < count; ++k) target[k].add(scale, source[k]);
}

/// Calls `update(i, field)` on each node in turn, which may change `moving[i]`. The field is
///
///   sum over j != i of (A_ij - density) (sum over k of weights_k fixed_ik . fixed_jk) moving_j,
///
/// with every earlier change in it. It is static because GCC exports the clones of any other.
template <std::size_t fixed_count, std::size_t moving_count, class Update>
NODEVEIL_VECTORISED __attribute__((flatten)) static void sweep_factors(
    const Adjacency& graph, float density, const std::vector<FactorRows<fixed_count>>& fixed,
    std::array<float, fixed_count> weights, const std::vector<FactorRows<moving_count>>& moving,
    const Update& update) {
  using Moving = FactorRows<moving_count>;
  constexpr std::size_t rank = FactorRow::rank;
  // fixed^T moving gives the sum over all pairs, so that only the edges need a visit.
  std::array<Moving, fixed_count * rank> moments{};
  const auto record = [&](std::size_t node, const Moving& change) {
    const auto entries = std::bit_cast<std::array<float, fixed_count * rank>>(fixed[node]);
    for (std::size_t axis = 0; axis < entries.size(); ++axis) {
      add_scaled(entries[axis], change, moments[axis]);
    }
  };
  for (std::size_t node = 0; node < moving.size(); ++node) record(node, moving[node]);

  for (Node node = 0; node < moving.size(); ++node) {
    FactorRows<fixed_count> own;
    for (std::size_t k = 0; k < fixed_count; ++k) own[k] = weights[k] * fixed[node][k];
    Moving field{};
    if (node < graph.stored()) {
      for (const Node other : graph.neighbours(node)) {
        add_scaled(dot(own, fixed[other]), moving[other], field);
      }
    }
    Moving everyone{};
    const auto entries = std::bit_cast<std::array<float, fixed_count * rank>>(own);
    for (std::size_t axis = 0; axis < entries.size(); ++axis) {
      add_scaled(entries[axis], moments[axis], everyone);
    }
    add_scaled(-dot(own, fixed[node]), moving[node], everyone);
    add_scaled(-density, everyone, field);

    const Moving before = moving[node];
    update(node, field);
    Moving change = moving[node];
    add_scaled(-1, before, change);
    record(node, change);
  }
}

}  // namespace nodeveil
