#include "formats/parse/table_rows.hpp"

namespace nodeveil {
namespace {

/// For a line that starts inside a quoted field, where a doubled quote stands for one.
bool closes_a_quote(std::string_view line) {
  for (std::size_t at = line.find('"'); at != std::string_view::npos; at = line.find('"', at + 2)) {
    if (!line.substr(at).starts_with("\"\"")) return true;
  }
  return false;
}

}  // namespace

const std::vector<std::string_view>& RowSplitter::split(char separator) {
  first_line_ = lines_.number();
  for (std::string_view row = lines_.line(); !split_text(row, separator); row = joined_)
    join_next_lines(row, separator);
  return fields_;
}

bool RowSplitter::split_text(std::string_view row, char separator) {
  const std::size_t width = fields_.size();
  FieldCursor cursor(row, separator, form_.quoting != Quoting::none);
  std::ranges::fill(fields_, std::string_view());
  count_ = filled_width_ = 0;
  bool attributes = false;
  std::size_t column = 0;
  for (; !cursor.done(); ++column) {
    attributes = attributes || (column >= width && is_attributes(cursor.rest()));
    // Between spaces a quote in them opens no field, since no row goes on over lines.
    if (attributes && separator == ' ') return true;
    const std::string_view field = cursor.next(storage_[std::min(column, width)]);
    if (!attributes) count_ = column + 1;
    if (!attributes && !field.empty()) filled_width_ = count_;
    if (column < width) fields_[column] = field;
    if (cursor.bad_quote() && (column < width || lines_.number() > first_line_))
      refuse("a quoted field must close at its end", separator);
  }
  if (!cursor.open_quote()) return true;
  open_after_ends_ = column > width;
  const bool in_an_end = form_.uses(column - 1);
  // Between spaces no field goes on over lines.
  if (separator == ' ' || (in_an_end && form_.quoting != Quoting::multiline))
    refuse("a quoted field must close at its end, on its own line", separator);
  return false;
}

/// Goes on to the line that closes the open quote.
void RowSplitter::join_next_lines(std::string_view row, char separator) {
  const auto separators_above = std::ranges::count(row, separator);
  joined_ = std::string(row);
  do {
    if (!lines_.advance_any()) refuse("a quoted field never closes", separator);
    if (form_.quoting != Quoting::multiline && open_after_ends_ &&
        std::ranges::count(lines_.line(), separator) == separators_above) {
      refuse("a quoted field goes on over a line that looks like a row", separator);
    }
    lines_.check_token(joined_.append("\n").append(lines_.line()).size());
  } while (!closes_a_quote(lines_.line()));
}

void RowSplitter::refuse(const Message& cause, char separator) const {
  const Message advice =
      cause + ". Give " + flag("quote", "none") + " if quotes are part of the text";
  if (separator == ' ' && form_.separator != '\t') lines_.fail_at(first_line_, advice);
  lines_.fail_at(first_line_,
                 advice + ", or " + flag("quote", "multiline") + " if fields hold line breaks");
}

}  // namespace nodeveil
