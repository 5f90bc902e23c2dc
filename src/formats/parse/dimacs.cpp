// `p KIND NODES EDGES`, then `e U V` or `a U V`, or in the PACE challenges just `U V`.

#include "formats/parse/graph_file.hpp"
#include "formats/text/fields.hpp"

namespace nodeveil {
namespace {

bool next_statement(LineReader& lines) {
  while (lines.advance_past('c')) {
    if (!trim(lines.line()).starts_with('%') && !trim(lines.line()).starts_with('#')) return true;
  }
  return false;
}

/// Declares the nodes, and returns the number of edges.
std::uint64_t read_problem_line(GraphFile& file) {
  std::string_view rest = next_statement(file.lines) ? file.lines.line() : "";
  if (take_word(rest) != "p")
    file.lines.fail("expected the DIMACS line 'p edge NODES EDGES'; " + flag("format") +
                    " reads it another way");
  const std::string_view kind = take_word(rest);
  if (kind.ends_with("cnf") || kind == "hs")
    file.lines.fail("this kind of DIMACS problem is not a graph");
  std::uint64_t nodes = file.take_number(rest, "the node count");
  // PACE's two-layer graphs count each layer.
  if (kind == "ocr")
    nodes = std::min(nodes, max_nodes + 1) + file.take_number(rest, "the node count");
  file.declare(nodes);
  return file.take_number(rest, "the edge count");
}

bool has_reversed_rows(EdgeCollector rows) {
  GraphSource counts;
  rows.finish(max_nodes, counts);
  return counts.reversed > 0;
}

}  // namespace

void read_dimacs(GraphFile& file) {
  const std::uint64_t promised = read_problem_line(file);
  std::uint64_t rows = 0;
  while (next_statement(file.lines)) {
    std::string_view rest = file.lines.line();
    std::string_view word = take_word(rest);
    // Node weights, coordinates and parameters.
    if (word == "n" || word == "v" || word == "d" || word == "x") continue;
    if (word == "e" || word == "a") word = take_word(rest);
    const Node from = file.numbered(word);
    file.rows.add(from, file.numbered(take_word(rest)));
    ++rows;
  }
  // Some headers count both directions of edges that are listed once.
  if (rows >= promised || (2 * rows == promised && !has_reversed_rows(file.rows))) return;
  file.lines.fail("the file is truncated: its 'p' line has " + std::to_string(promised) +
                  " edges, but " + std::to_string(rows) + " follow");
}

}  // namespace nodeveil
