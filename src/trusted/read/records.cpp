#include "trusted/read/records.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "trusted/printable.hpp"
#include "trusted/read/whole_number.hpp"

namespace nodeveil {
namespace {

// Reads start small, since most files are, and grow to a size that stays in the cache.
constexpr std::size_t least_read_bytes = 256;
constexpr std::size_t usual_read_bytes = std::size_t{1} << 16;

// After the text, for the last line end and for a load of eight bytes.
constexpr std::size_t margin_bytes = 16;

/// The first separator, quote, CR or LF. One must follow, with seven more bytes after it.
char* end_of_plain_field(char* at, char separator) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  for (;; at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    // Subtracting 1 turns on a byte's clear high bit only if it, or an earlier byte, is 0.
    const auto matches = [word](char letter) {
      const std::uint64_t difference = word ^ (ones * static_cast<unsigned char>(letter));
      return (difference - ones) & ~difference;
    };
    const std::uint64_t found =
        (matches(separator) | matches('"') | matches('\r') | matches('\n')) & (ones << 7);
    if (found != 0) return at + std::countr_zero(found) / 8;
  }
}

}  // namespace

Records::Records(std::string name, Source source, const StrictForm& form)
    : name_(std::move(name)), source_(std::move(source)), separator_(form.separator) {
  read_header();
  columns_ = {find_column(form.columns[0]), find_column(form.columns[1])};
  if (columns_[0] == columns_[1]) fail(0, flag("columns") + " names one column twice");
}

/// Moves on to a stretch of one or more whole records. At the end it is all that is left.
void Records::read_whole_records() {
  filled_ -= whole_;
  if (whole_ > 0) std::memmove(buffer_.data(), buffer_.data() + whole_, filled_);
  next_ = whole_ = 0;
  bool odd_quotes = std::count(buffer_.data(), buffer_.data() + filled_, '"') % 2 == 1;
  while (whole_ == 0) {
    const std::size_t room = std::clamp(2 * buffer_.size(), least_read_bytes, usual_read_bytes);
    buffer_.resize(std::max(buffer_.size(), filled_ + room + margin_bytes));
    const std::string_view fresh(&buffer_[filled_], source_({&buffer_[filled_], room}));
    if (fresh.empty()) {
      // The last record needs no line end of its own.
      buffer_[filled_++] = '\r';
      buffer_[filled_++] = '\n';
      whole_ = filled_;
      ended_ = true;
      return;
    }
    if (fresh.find('"') != std::string_view::npos)
      odd_quotes = odd_quotes != (std::ranges::count(fresh, '"') % 2 == 1);
    bool quoted = odd_quotes;
    for (std::size_t length = fresh.size(); length > 0 && whole_ == 0; --length) {
      if (fresh[length - 1] == '"') quoted = !quoted;
      if (fresh[length - 1] == '\n' && !quoted) whole_ = filled_ + length;
    }
    filled_ += fresh.size();
  }
}

/// Returns whether a record follows in this stretch.
inline bool Records::skip_blank_lines() {
  for (; next_ < whole_; ++line_) {
    const std::size_t returns = buffer_[next_] == '\r' ? 1 : 0;
    if (buffer_[next_ + returns] != '\n') return true;
    next_ += returns + 1;
  }
  return false;
}

/// Moves past the closing quote. A doubled quote becomes one, in place.
std::string_view Records::take_quoted(char*& at) {
  char* const start = ++at;
  const char* const end = buffer_.data() + whole_;
  for (char* kept = start; at < end; *kept++ = *at++) {
    if (*at == '"' && *++at != '"') return {start, static_cast<std::size_t>(kept - start)};
    if (*at == '\n') ++line_;
  }
  at = nullptr;
  return {};
}

/// Calls `take(column, field)` on each field of the next record, and returns how many there are.
template <class Take>
[[gnu::always_inline]] inline std::size_t Records::split_record(const Take& take) {
  const std::uint64_t first_line = line_;
  char* at = &buffer_[next_];
  std::size_t count = 0;
  for (;; ++at) {
    char* const start = at;
    if (*at == '"') {
      const std::string_view field = take_quoted(at);
      if (at == nullptr) fail(first_line, "a quoted field never closes");
      take(count++, field);
    } else {
      at = end_of_plain_field(at, separator_);
      take(count++, {start, static_cast<std::size_t>(at - start)});
    }
    if (*at != separator_) break;
  }
  if (*at == '\r' && *++at != '\n') fail_syntax("a CR must be quoted, or come before an LF");
  if (*at != '\n') fail_syntax("a quote must enclose its whole field, and be doubled within it");
  next_ = static_cast<std::size_t>(at + 1 - buffer_.data());
  ++line_;
  return count;
}

void Records::read_header() {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  read_whole_records();
  if (std::string_view(buffer_.data(), whole_).starts_with(byte_order_mark))
    next_ = byte_order_mark.size();
  while (!skip_blank_lines()) {
    if (ended_) fail(0, "has no header, and " + flag("strict") + " needs one");
    read_whole_records();
  }
  split_record([&](std::size_t /*column*/, std::string_view name) {
    if (name.find('\0') != std::string_view::npos) fail_syntax("the header holds a null byte");
    header_.emplace_back(name);
  });
}

std::size_t Records::find_column(const std::string& wanted) const {
  const auto number = whole_number(wanted);
  if (number && *number >= 1 && *number <= header_.size()) return *number - 1;
  if (!number && std::ranges::count(header_, wanted) == 1)
    return static_cast<std::size_t>(std::ranges::find(header_, wanted) - header_.begin());
  fail(0, "the header has " + std::to_string(header_.size()) +
              (header_.size() == 1 ? " column" : " columns") + ", and no single one is " +
              excerpt(wanted) + ". Give " + flag("separator") + ", or " + flag("columns") +
              " by number or exact name");
}

std::span<const Records::Pair> Records::next() {
  std::size_t taken = 0;
  while (!skip_blank_lines() && !ended_) read_whole_records();
  while (taken < batch_size && skip_blank_lines()) {
    Pair& pair = pairs_[taken++];
    pair.line = line_;
    const std::size_t count = split_record([&](std::size_t column, std::string_view field) {
      if (column == columns_[0]) pair.first = field;
      if (column == columns_[1]) pair.second = field;
    });
    if (count != header_.size()) {
      fail(pair.line, "this record does not have the header's " + std::to_string(header_.size()) +
                          " fields. Quote a field that holds the separator");
    }
  }
  return {pairs_.data(), taken};
}

void Records::fail(std::uint64_t line, const Message& cause) const {
  const std::string place = line > 0 ? std::string(":").append(std::to_string(line)) : "";
  throw Refusal(ErrorKind::data, name_ + place + ": " + cause);
}

void Records::fail_syntax(const char* cause) const {
  fail(line_, cause + (". " + flag("strict")) +
                  " reads plain CSV with no compression, which `nodeveil convert` writes");
}

}  // namespace nodeveil
