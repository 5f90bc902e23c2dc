#pragma once

#include <cstddef>

// What no real file needs, and a damaged or hostile one might ask for. See docs/input.md.
namespace nodeveil {

inline constexpr std::size_t max_nesting = 100;
inline constexpr const char* nested_too_deeply = "nesting is deeper than the limit of 100";

// Ids and edges could meet the limits on size, so those never apply to a release.

inline constexpr std::size_t max_token_bytes = std::size_t{16} << 20;

inline constexpr std::size_t max_columns = 100000;
/// Among the first rows, which are all kept in memory while the form is settled.
inline constexpr std::size_t max_top_comments = 1000000;

/// The last part allows 16 KiB for each ordered pair of nodes.
inline double max_decompressed_bytes(double compressed_bytes, double nodes) {
  return 0x1p28 + 200 * compressed_bytes + 0x1p14 * nodes * nodes;
}

}  // namespace nodeveil
