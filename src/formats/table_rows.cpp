#include "formats/table_rows.hpp"

#include <algorithm>

#include "io/fields.hpp"
#include "io/limits.hpp"

namespace nodeveil {
namespace {

/// Files of numbers may mix tabs and spaces.
char separator_in(std::string_view line, char separator) {
  return separator == '\t' && line.find('\t') == std::string_view::npos ? ' ' : separator;
}

}  // namespace

std::string_view without_attributes(std::string_view line, char separator) {
  if (!trim(line).ends_with('}')) return line;
  const std::string before(1, separator);
  return line.substr(0, std::min(line.find(before + "{'"), line.find(before + "{}")));
}

Row fields_of(std::string_view line, char separator) {
  Row row;
  std::string storage;
  for (FieldCursor cursor(without_attributes(line, separator), separator); !cursor.done();)
    row.emplace_back(cursor.next(storage));
  while (!row.empty() && row.back().empty()) row.pop_back();
  return row;
}

const std::vector<std::string_view>& RowSplitter::split(std::size_t count) {
  fields_.resize(count);
  storage_.resize(count + 1);
  const std::uint64_t first_line = lines_.number();
  const char separator = separator_in(lines_.line(), separator_);
  for (std::string_view row = lines_.line();; row = joined_) {
    FieldCursor cursor(row, separator);
    for (std::size_t column = 0; column < count; ++column)
      fields_[column] = cursor.next(storage_[column]);
    const bool bad_quote = cursor.bad_quote();
    // A quote left open in a later column would turn the rest of that field into rows.
    const bool delimited = separator != ' ';
    while (delimited && !cursor.done() && !trim(row).ends_with('}')) cursor.next(storage_[count]);
    if (bad_quote || (cursor.open_quote() && !delimited) ||
        (cursor.bad_quote() && lines_.number() > first_line)) {
      lines_.fail_at(first_line, "a quoted field must close at its end");
    }
    if (!cursor.open_quote()) return fields_;
    join_next_lines(row);
    if (joined_.size() > max_token_bytes) lines_.fail_at(first_line, token_too_long);
    if (lines_.line().empty()) lines_.fail_at(first_line, "a quoted field never closes");
  }
}

/// Goes on to the line that closes the open quote, and any that it opens.
void RowSplitter::join_next_lines(std::string_view row) {
  joined_ = std::string(row);
  while (joined_.size() <= max_token_bytes && lines_.advance_any()) {
    joined_.append("\n").append(lines_.line());
    if (std::ranges::count(lines_.line(), '"') % 2 == 1) return;
  }
}

}  // namespace nodeveil
