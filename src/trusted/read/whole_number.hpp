#pragma once

#include <cstdint>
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

}  // namespace nodeveil
