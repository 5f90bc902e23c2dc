#include "formats/parse/number_rows.hpp"

#include <bit>
#include <cstring>

#include "trusted/read/whole_number.hpp"

namespace nodeveil {
namespace {

// Two numbers, their separator and a line end can be read without checking for the buffer's end.
constexpr std::size_t row_margin = 24;

/// Reads one to eight digits at once. Fails on a leading zero, since 07 and 7 are different ids.
[[gnu::always_inline]] inline bool take_digits(const char*& text, std::uint32_t& value) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  word ^= 0x3030303030303030;  // Digits become 0 to 9.
  const std::uint64_t others = ((word + 0x0606060606060606) | word) & 0xF0F0F0F0F0F0F0F0;
  const int digits = std::countr_zero(others) / 8;
  if (digits == 0 || (*text == '0' && digits > 1)) return false;
  text += digits;
  value = static_cast<std::uint32_t>(eight_digits(word << (64 - 8 * digits)));
  return true;
}

}  // namespace

std::size_t NumberRows::parse(std::size_t most) {
  const std::string_view unread = lines_.peek(4 * row_margin);
  if (unread.size() <= row_margin) return 0;
  const char* const last = unread.data() + unread.size() - row_margin;
  const char separator = separator_;
  const char other = separator == ' ' ? '\t' : separator;
  const char* done = unread.data();
  std::size_t count = 0;
  for (const char* at = done; count < most && at < last; done = ++at, ++count) {
    if (!take_digits(at, rows_[count].from) || (*at != separator && *at != other)) break;
    const char between = *at;
    if (!take_digits(++at, rows_[count].to)) break;
    if (*at == '\n') continue;
    if (*at == between) {
      // A tab after another separator could change how the row is split.
      std::size_t fields = 2;
      for (; at < last && *at != '"' && (static_cast<unsigned char>(*at) > '\r' || *at == between);
           ++at) {
        fields += *at == between ? 1 : 0;
      }
      if (fields > most_fields_) break;
    }
    if (*at == '\r' && at[1] == '\n') ++at;
    if (*at != '\n' && *at != '\r') break;
  }
  lines_.skip(static_cast<std::size_t>(done - unread.data()), count);
  return count;
}

}  // namespace nodeveil
