// Network Repository's files may have a loose banner or none, and may comment out the size line.

#include "formats/parse/graph_file.hpp"
#include "formats/parse/number_rows.hpp"
#include "formats/text/fields.hpp"

namespace nodeveil {
namespace {

bool is_three_numbers(std::string_view rest) {
  return whole_number(take_word(rest)) && whole_number(take_word(rest)) &&
         whole_number(take_word(rest)) && trim(rest).empty();
}

/// Every entry, column by column. A symmetric matrix has only its lower triangle.
void read_array(GraphFile& file, const std::string& banner) {
  LineReader& lines = file.lines;
  std::string_view rest = lines.line();
  const std::uint64_t order = file.take_number(rest, "the size line: rows and columns");
  if (order != file.take_number(rest, "the size line: rows and columns"))
    lines.fail("the matrix is not square, so it is not an adjacency matrix");
  if (!trim(rest).empty()) lines.fail("the size line of an array has two numbers");
  file.declare(order);
  const auto has = [&](const char* word) { return banner.find(word) != std::string::npos; };
  const bool triangle = has("symmetric") || has("hermitian");
  const std::uint64_t below = has("skew") ? 1 : 0;
  const int parts = has("complex") ? 2 : 1;
  const auto is_nonzero = [&] {
    if (trim(rest).empty()) rest = lines.advance_past('%') ? lines.line() : "";
    const std::string_view word = take_word(rest);
    if (word.empty())
      lines.fail("the file is truncated: it has fewer entries than its size line says");
    const auto value = word == "0" ? 0 : real_number(word);
    if (!value) lines.fail("expected a number in this array");
    return *value != 0;
  };
  rest = {};
  for (std::uint64_t column = 1; column <= order; ++column) {
    for (std::uint64_t row = triangle ? column + below : 1; row <= order; ++row) {
      bool joined = false;
      for (int part = 0; part < parts; ++part) joined = is_nonzero() || joined;
      if (!joined) continue;
      const Node from = file.numbered(row, lines.number());
      file.rows.add(from, file.numbered(column, lines.number()));
    }
  }
  if (!trim(rest).empty() || lines.advance_past('%'))
    lines.fail("more entries than the size line says");
}

bool is_square_size(std::string_view rest) {
  if (!is_three_numbers(rest)) return false;
  const std::string_view rows = take_word(rest);
  return rows == take_word(rest);
}

bool has_same_words(std::string_view left, std::string_view right) {
  while (!trim(left).empty()) {
    if (take_word(left) != take_word(right)) return false;
  }
  return trim(right).empty();
}

/// Declares the nodes, and returns the number of entries.
std::uint64_t read_size(GraphFile& file, std::string_view rest) {
  constexpr const char* expected = "the size line: rows, columns and entries";
  const std::uint64_t rows = file.take_number(rest, expected);
  const std::uint64_t columns = file.take_number(rest, expected);
  const std::uint64_t entries = file.take_number(rest, expected);
  if (rows != columns)
    file.lines.fail("the matrix is not square, so it is not an adjacency matrix");
  file.declare(rows);
  return entries;
}

void add_entry(GraphFile& file) {
  std::string_view rest = file.lines.line();
  const Node from = file.numbered(take_word(rest));
  file.rows.add(from, file.numbered(take_word(rest)));
}

}  // namespace

void read_matrix_market(GraphFile& file) {
  LineReader& lines = file.lines;
  std::string commented_size;
  std::string banner;
  while (lines.advance() && trim(lines.line()).starts_with('%')) {
    std::string_view comment = lines.line();
    comment.remove_prefix(std::min(comment.find_first_not_of("% \t"), comment.size()));
    if (banner.empty() && lower_case(comment).starts_with("matrixmarket"))
      banner = lower_case(comment);
    if (banner.find("vector") != std::string::npos)
      lines.fail("a Matrix Market vector is no graph");
    if (is_square_size(comment)) commented_size = comment;
  }
  if (banner.find("array") != std::string::npos) return read_array(file, banner);
  const bool pattern = banner.find("pattern") != std::string::npos;
  const bool has_line = !lines.line().empty();
  // A first entry may have three whole numbers too, so a size in a comment wins. It yields only to
  // its own copy, which as an entry is a loop, and where the banner says that entries have two.
  const bool repeated = has_line && has_same_words(commented_size, lines.line());
  const bool size_in_comment =
      !commented_size.empty() && !repeated && !(pattern && is_square_size(lines.line()));
  if (!has_line && !size_in_comment) lines.fail("the file is truncated before its size line");
  std::uint64_t left = read_size(file, size_in_comment ? commented_size : lines.line());

  NumberRows plain_rows(lines, ' ');
  for (bool pending = has_line && size_in_comment; pending || lines.advance_past('%');
       pending = false) {
    if (left-- == 0) lines.fail("more entries than the size line says");
    add_entry(file);
    left -= plain_rows.for_each(left, [&](Edge row, std::uint64_t line) {
      const Node from = file.numbered(row.from, line);
      file.rows.add(from, file.numbered(row.to, line));
    });
  }
  if (left > 0 && !(repeated && !pattern && left == 1))
    lines.fail("the file is truncated: it has fewer entries than its size line says");
}

}  // namespace nodeveil
