#pragma once

#include <cstdint>
#include <vector>

#include "formats/text/line_reader.hpp"
#include "nodeveil/solve.hpp"

namespace nodeveil {

/// What a diagonal block of X must be. Y is free where X is 0.
enum class VectorCone : std::uint8_t { non_negative, zero, second_order };

struct SdpBlock {
  std::uint32_t order = 0;
  bool diagonal = false;
  VectorCone cone = VectorCone::non_negative;
};

/// An entry of F_matrix, with row >= column. The block, row and column count from 0.
struct SdpEntry {
  std::uint32_t matrix = 0;
  std::uint32_t block = 0;
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  double value = 0;
};

struct SparseOperator;

/// An SDP as its file gives it. No entry is 0, and none is given twice.
struct SdpData {
  static const SdpData& of(const Sdp& sdp) { return *sdp.data_; }

  std::vector<SdpBlock> blocks;
  std::vector<double> cost;
  std::vector<SdpEntry> entries;

  // A problem from memory may have these too, and infinite constants in its non-negative rows.
  std::vector<std::uint64_t> second_order = {};  ///< The cones that the second-order block holds.
  std::shared_ptr<const SparseOperator> quadratic = nullptr;
};

/// What the `reserved` members of `ConeSizes`, `SolveOptions` and `Solution` hold.
struct AddedConeSizes {
  std::vector<std::uint64_t> second_order;
};
struct AddedSolveOptions {
  bool dense_blocks = true;
  bool warm_start = true;
};
struct AddedSolution {
  std::vector<double> factor;
};

// Squares and sums of larger values would overflow.
inline constexpr double largest_value = 1e100;

SdpData read_sdpa(LineReader& lines);

}  // namespace nodeveil
