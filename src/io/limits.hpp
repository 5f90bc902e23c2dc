#pragma once

#include <cstddef>

// What no real file needs, and a damaged or hostile one might ask for. See docs/input.md.
namespace nodeveil {

inline constexpr std::size_t max_id_bytes = 4096;
inline constexpr std::size_t max_token_bytes = std::size_t{16} << 20;
inline constexpr const char* token_too_long = "a token is longer than the limit of 16 MiB";
inline constexpr std::size_t max_nesting = 100;
inline constexpr const char* nested_too_deeply = "nesting is deeper than the limit of 100";

/// The last part holds a row for each ordered pair of nodes, so no simple graph meets the limit.
inline double max_decompressed_bytes(double compressed_bytes, double nodes) {
  return 0x1p28 + 200 * compressed_bytes + 4 * max_id_bytes * nodes * nodes;
}

}  // namespace nodeveil
