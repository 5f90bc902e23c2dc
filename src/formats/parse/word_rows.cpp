#include "formats/parse/word_rows.hpp"

#include "formats/form/row_syntax.hpp"
#include "formats/text/limits.hpp"

namespace nodeveil {
namespace {

// A longer row goes to the table's own parser, which checks the limits on size.
constexpr std::size_t most_batch_bytes = max_columns;

bool is_padded(std::string_view field) {
  // Most fields are settled by their first and last bytes.
  const char front = field.front();
  const char back = field.back();
  if (front == ' ' || back == ' ') return true;
  return (front == no_break_space.front() && field.starts_with(no_break_space)) ||
         (back == no_break_space.back() && field.ends_with(no_break_space)) ||
         (front == byte_order_mark.front() && field.starts_with(byte_order_mark));
}

}  // namespace

WordRows::WordRows(LineReader& lines, char separator, bool quotes, std::size_t most_fields)
    : lines_(lines),
      separator_(separator),
      quotes_(quotes),
      most_fields_(most_fields > 0 ? most_fields : SIZE_MAX) {}

/// Removes and returns a simple field, and adds its kinds of letters to `held`. It is empty if
/// there is none.
inline std::string_view WordRows::take_field(std::string_view& rest, unsigned& held) const {
  static constexpr auto kinds = [] {
    std::array<unsigned char, 256> table{};
    for (std::size_t code = 0; code < table.size(); ++code) {
      const auto letter = static_cast<char>(code);
      if (code < ' ' || letter == '{' || letter == '}' || is_comment_mark(letter))
        table[code] = special;
      if (is_delimiter(letter)) table[code] = delimiter;
      if (code >= 0x80) table[code] = high;
    }
    table[' '] = space;
    table['"'] = quote;
    return table;
  }();
  const bool quoted = quotes_ && rest.starts_with('"');
  if (quoted) rest.remove_prefix(1);
  const unsigned ends =
      quote | special | (quoted ? 0U : delimiter | (separator_ == ' ' ? unsigned{space} : 0U));
  std::size_t length = 0;
  unsigned own = 0;
  for (; length < rest.size(); ++length) {
    const unsigned kind = kinds[static_cast<unsigned char>(rest[length])];
    if ((kind & ends) != 0) break;
    own |= kind;
  }
  const std::string_view field(rest.data(), length);
  rest.remove_prefix(length);
  if ((quoted && !rest.starts_with('"')) || (own != 0 && is_padded(field))) return {};
  if (quoted) rest.remove_prefix(1);
  held |= own | (quoted ? unsigned{quote} : 0U);
  return field;
}

std::span<const WordRows::Words> WordRows::next() {
  const std::string_view unread = lines_.peek(1).substr(0, most_batch_bytes);
  std::size_t done = 0;
  std::size_t count = 0;
  for (; count < rows_.size(); ++count) {
    std::string_view rest = unread.substr(done);
    Words& row = rows_[count];
    unsigned held = 0;
    std::string_view field = row.first = take_field(rest, held);
    std::size_t fields = 1;
    while (!field.empty() && rest.starts_with(separator_)) {
      rest.remove_prefix(1);
      field = take_field(rest, held);
      if (++fields == 2) row.second = field;
    }
    const std::size_t line_end = rest.starts_with('\n') ? 1 : (rest.starts_with("\r\n") ? 2 : 0);
    if (field.empty() || line_end == 0 || fields < 2 || fields > most_fields_) break;
    if (held == 0 && row.first.size() <= 8 && whole_number(row.first) && whole_number(row.second))
      break;
    row.line = unread.substr(done, unread.size() - rest.size() - done);
    // Such a row chooses another separator, or is refused.
    if ((held & space) != 0 &&
        (starts_with_spaced_numbers(row.line) || starts_with_spaced_numbers(row.first) ||
         starts_with_spaced_numbers(row.second)))
      break;
    seen_ |= held;
    done += row.line.size() + line_end;
  }
  lines_.skip(done, count);
  return {rows_.data(), count};
}

}  // namespace nodeveil
