#pragma once

#include <string>
#include <vector>

#include "io/line_reader.hpp"

namespace nodeveil {

using Row = std::vector<std::string>;

inline bool is_comment_mark(char letter) { return letter == '#' || letter == '%'; }

/// Spreadsheets save an empty row as its separators.
inline bool is_empty_row(std::string_view line) {
  return line.find_first_not_of(" \t,;|\"") == std::string_view::npos;
}

/// A line without the `{...}` in which networkx writes an edge's attributes.
std::string_view without_attributes(std::string_view line, char separator);

/// Splits rows into fields. ' ' as the separator stands for any run of spaces and tabs.
class RowSplitter {
 public:
  RowSplitter(LineReader& lines, char separator) : lines_(lines), separator_(separator) {}

  /// The current line's first `count` fields, which are empty past its end. A quoted field may go
  /// on over later lines. They are valid until the reader moves.
  const std::vector<std::string_view>& split(std::size_t count);

 private:
  void join_next_lines(std::string_view row);

  LineReader& lines_;
  char separator_;
  std::vector<std::string_view> fields_;
  std::vector<std::string> storage_;
  std::string joined_;
};

/// One line's fields, without empty ones at its end. It accepts anything.
Row fields_of(std::string_view line, char separator);

}  // namespace nodeveil
