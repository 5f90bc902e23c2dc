#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "trusted/read/whole_number.hpp"

namespace nodeveil {

inline bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes and returns the first run of non-blanks, which is empty if there is none.
inline std::string_view take_word(std::string_view& rest) {
  std::size_t start = 0;
  while (start < rest.size() && is_blank(rest[start])) ++start;
  std::size_t end = start;
  while (end < rest.size() && !is_blank(rest[end])) ++end;
  const std::string_view word(rest.data() + start, end - start);
  rest.remove_prefix(end);
  return word;
}

/// A finite decimal number, with a point or a comma.
std::optional<double> real_number(std::string_view text);

/// One spelling for each decimal number, with no rounding: 2.0 and 2e0 become 2.
std::optional<std::string> canonical_number(std::string_view text);

std::string lower_case(std::string_view text);

/// Walks the fields of one row. A separator of ' ' stands for any run of spaces and tabs.
class FieldCursor {
 public:
  FieldCursor(std::string_view row, char separator, bool quotes = true)
      : rest_(separator == ' ' ? trim(row) : row),
        separator_(separator),
        quotes_(quotes),
        done_(rest_.empty()) {}

  /// The next field, trimmed and unquoted, or empty past the end. `storage` may back it.
  std::string_view next(std::string& storage);
  /// A row that ends in a separator has one more field, which is empty.
  [[nodiscard]] bool done() const { return done_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  /// Whether a quoted field is still open at the end of the row.
  [[nodiscard]] bool open_quote() const { return open_quote_; }
  /// Whether a quoted field had text after its closing quote.
  [[nodiscard]] bool bad_quote() const { return bad_quote_; }

 private:
  std::string_view take_plain();
  std::string_view take_quoted(std::string& storage);

  std::string_view rest_;
  char separator_;
  bool quotes_;
  bool done_;
  bool open_quote_ = false;
  bool bad_quote_ = false;
};

}  // namespace nodeveil
