#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

namespace nodeveil {

/// The value of 1 to 19 decimal digits, which cannot overflow.
inline std::optional<std::uint64_t> whole_number(std::string_view text) {
  if (text.empty() || text.size() > 19) return std::nullopt;
  std::uint64_t value = 0;
  for (const char letter : text) {
    const auto digit = static_cast<unsigned char>(letter - '0');
    if (digit > 9) return std::nullopt;
    value = 10 * value + digit;
  }
  return value;
}

/// The value of eight digits from 0 to 9, the first in the lowest byte. Each product joins
/// neighbours: digits into pairs, those into fours, and those into eight.
inline std::uint64_t eight_digits(std::uint64_t digits) {
  digits = (digits * (10 << 8 | 1)) >> 8 & 0x00FF00FF00FF00FF;
  digits = (digits * (100 << 16 | 1)) >> 16 & 0x0000FFFF0000FFFF;
  return (digits * (std::uint64_t{10000} << 32 | 1)) >> 32;
}

inline constexpr std::uint64_t no_number = ~std::uint64_t{0};

/// The number that prints as exactly this text, or `no_number`.
inline std::uint64_t number_spelled_by(std::string_view text) {
  if (text.empty() || text[0] > '9' || (text.size() > 1 && text[0] == '0')) return no_number;
  if (text.size() < 4 || text.size() > 8) return whole_number(text).value_or(no_number);
  // The first and last four bytes cover the text, and agree where they overlap.
  static_assert(std::endian::native == std::endian::little);
  std::array<std::uint32_t, 2> ends{};
  std::memcpy(ends.data(), text.data(), 4);
  std::memcpy(&ends[1], &text[text.size() - 4], 4);
  constexpr std::uint32_t zeros = 0x30303030;
  const std::uint64_t digits = std::uint64_t{ends[0] ^ zeros} << (64 - 8 * text.size()) |
                               std::uint64_t{ends[1] ^ zeros} << 32;
  const bool all_below_ten = (((digits + 0x0606060606060606) | digits) & 0xF0F0F0F0F0F0F0F0) == 0;
  return all_below_ten ? eight_digits(digits) : no_number;
}

}  // namespace nodeveil
