#include <string>

#include "graph/fields.hpp"
#include "graph/readers.hpp"

namespace nodeveil {
namespace {

bool advance_past_comments(LineReader& lines) {
  while (lines.advance()) {
    if (!trim(lines.line()).starts_with('%')) return true;
  }
  return false;
}

std::uint64_t take_number(std::string_view& rest, const LineReader& lines, const char* expected) {
  const auto number = whole_number(take_word(rest));
  if (!number) lines.fail(std::string("expected ") + expected);
  return *number;
}

void check_banner(const LineReader& lines) {
  const std::string banner = lower_case(lines.line());
  std::string_view rest = banner;
  take_word(rest);
  if (take_word(rest) != "matrix" || take_word(rest) != "coordinate") {
    lines.fail("only the Matrix Market form 'matrix coordinate' is read");
  }
}

struct Size {
  std::uint64_t nodes;
  std::uint64_t entries;
};

Size read_size(LineReader& lines, const ReadOptions& options) {
  constexpr const char* expected = "the size line: rows, columns and entries";
  if (!advance_past_comments(lines)) lines.fail("the file is truncated before its size line");
  std::string_view rest = lines.line();
  const std::uint64_t rows = take_number(rest, lines, expected);
  const std::uint64_t columns = take_number(rest, lines, expected);
  const std::uint64_t entries = take_number(rest, lines, expected);
  if (rows != columns) lines.fail("the matrix is not square, so it is not an adjacency matrix");
  if (rows < 1 || rows > max_nodes) {
    lines.fail("the matrix must have from 1 to " + std::to_string(max_nodes) + " rows");
  }
  if (options.nodes && rows > *options.nodes) {
    lines.fail("declares " + std::to_string(rows) + " nodes, more than --nodes " +
               std::to_string(*options.nodes));
  }
  return {rows, entries};
}

}  // namespace

bool has_matrix_market_banner(const LineReader& lines) {
  const std::string line = lower_case(trim(lines.line()));
  return line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket");
}

ParsedGraph read_matrix_market(LineReader& lines, const ReadOptions& options) {
  check_banner(lines);
  const Size size = read_size(lines, options);
  ParsedGraph parsed;
  parsed.source.format = "matrix-market";
  parsed.declared_nodes = size.nodes;
  parsed.ids.declare_numbers(size.nodes);

  const auto take_node = [&](std::string_view& rest) {
    const std::uint64_t index = take_number(rest, lines, "a row and a column number");
    if (index < 1 || index > size.nodes) {
      lines.fail("an index is outside 1 to " + std::to_string(size.nodes));
    }
    return parsed.ids.node(index);
  };
  for (std::uint64_t entry = 0; entry < size.entries; ++entry) {
    if (!advance_past_comments(lines)) {
      lines.fail("the file is truncated: it has fewer entries than its size line says");
    }
    std::string_view rest = lines.line();
    const Node from = take_node(rest);
    parsed.rows.add(from, take_node(rest));
  }
  if (advance_past_comments(lines)) lines.fail("more entries than the size line says");
  return parsed;
}

}  // namespace nodeveil
