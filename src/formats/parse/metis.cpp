// `NODES EDGES [FORMAT [WEIGHTS]]`, then one line of neighbours for each node. FORMAT's three
// digits say whether a line starts with a size, then has node weights, and gives each edge a
// weight.

#include "formats/parse/metis.hpp"

#include "formats/text/fields.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

class MetisReader {
 public:
  explicit MetisReader(GraphFile& file) : file_(file), lines_(file.lines) {
    if (!lines_.advance_past('%')) lines_.fail("the file is truncated before its METIS header");
    std::string_view rest = lines_.line();
    const auto optional_number = [&](std::uint64_t otherwise) {
      return trim(rest).empty() ? otherwise : file_.take_number(rest, "a format code");
    };
    nodes_ = file_.take_number(rest, "the node count");
    edges_ = file_.take_number(rest, "the edge count");
    const std::uint64_t code = optional_number(0);
    const std::uint64_t weights = std::max<std::uint64_t>(optional_number(1), 1);
    if (code > 111 || code % 100 > 11 || code % 10 > 1 || !trim(rest).empty()) {
      lines_.fail(
          "a METIS header is two counts, and perhaps a format code from 000 to 111 and a weight "
          "count");
    }
    file_.declare(nodes_);
    leading_words_ = code / 100 + code / 10 % 10 * weights;
    weighted_ = code % 10 == 1;
  }

  /// Reads the lines that there are.
  void read_body() {
    while (listed_ < nodes_ && lines_.advance_any()) {
      if (!trim(lines_.line()).starts_with('%')) add_neighbours(lines_.line());
    }
    if (lines_.advance_past('%'))
      lines_.fail("more lines than the METIS header has nodes; " + flag("format") +
                  " reads it another way");
  }

  void check_counts() const {
    // A last line that is blank and has no line end leaves no trace.
    if (listed_ + (leading_words_ == 0 && !last_named_ ? 1 : 0) < nodes_)
      lines_.fail("the file is truncated: it has fewer lines than the METIS header has nodes");
    // Each edge is listed at both ends, and some headers count both.
    const bool counts_edges = entries_ % 2 == 0 && entries_ / 2 == edges_;
    if (counts_edges || entries_ == edges_) return;
    lines_.fail(std::string(entries_ / 2 < edges_ ? "the file is truncated: " : "") +
                "the METIS header has " + std::to_string(edges_) + " edges, but the lines list " +
                std::to_string(entries_) + " ends");
  }

 private:
  void add_neighbours(std::string_view rest) {
    const Node node = file_.numbered(++listed_, lines_.number());
    for (std::uint64_t word = 0; word < leading_words_; ++word) {
      if (!real_number(take_word(rest)))
        lines_.fail("expected a node's size or weight, as the METIS header says");
    }
    while (!trim(rest).empty()) {
      const std::uint64_t other = file_.take_number(rest, "a node's number");
      file_.rows.add(node, file_.numbered(other, lines_.number()));
      last_named_ = last_named_ || other == nodes_;
      if (weighted_ && take_word(rest).empty())
        lines_.fail("expected an edge's weight, as the METIS header says");
      ++entries_;
    }
  }

  GraphFile& file_;
  LineReader& lines_;
  std::uint64_t nodes_ = 0;
  std::uint64_t edges_ = 0;
  std::uint64_t leading_words_ = 0;
  bool weighted_ = false;
  bool last_named_ = false;  // The last node is some node's neighbour.
  std::uint64_t listed_ = 0;
  std::uint64_t entries_ = 0;
};

}  // namespace

void read_metis(GraphFile& file) {
  MetisReader reader(file);
  reader.read_body();
  reader.check_counts();
}

void read_start_of_metis(GraphFile& file) { MetisReader(file).read_body(); }

}  // namespace nodeveil
