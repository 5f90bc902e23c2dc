#pragma once

#include <cstdint>
#include <vector>

#include "formats/text/line_reader.hpp"
#include "nodeveil/solve.hpp"

namespace nodeveil {

struct SdpBlock {
  std::uint32_t order = 0;
  bool diagonal = false;
  bool equal = false;  ///< A diagonal block of X that must be 0, with no sign on Y.
};

/// An entry of F_matrix, with row >= column. The block, row and column count from 0.
struct SdpEntry {
  std::uint32_t matrix = 0;
  std::uint32_t block = 0;
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  double value = 0;
};

/// An SDP as its file gives it. No entry is 0, and none is given twice.
struct SdpData {
  static const SdpData& of(const Sdp& sdp) { return *sdp.data_; }

  std::vector<SdpBlock> blocks;
  std::vector<double> cost;
  std::vector<SdpEntry> entries;
};

/// What `SolveOptions::reserved` and `Solution::reserved` hold.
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
