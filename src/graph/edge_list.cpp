#include <algorithm>
#include <array>
#include <string>

#include "graph/fields.hpp"
#include "graph/readers.hpp"
#include "graph/row_layout.hpp"

namespace nodeveil {
namespace {

using Ends = std::array<std::string_view, 2>;

bool is_comment(std::string_view line) {
  const char first = trim(line).front();
  return first == '#' || first == '%';
}

/// Spreadsheets save an empty row as its separators.
bool is_empty_row(std::string_view line) {
  return std::all_of(line.begin(), line.end(), [](char letter) {
    return is_blank(letter) || letter == ',' || letter == ';';
  });
}

class EdgeListReader {
 public:
  EdgeListReader(LineReader& lines, const ReadOptions& options)
      : lines_(lines), header_(options.header), id_limit_(options.nodes.value_or(max_nodes)) {}

  ParsedGraph read() && {
    parsed_.source.format = "edge-list";
    if (lines_.line().empty() || (!is_row() && !next_row())) return std::move(parsed_);
    refuse_other_formats(lines_);
    layout_ = detect_layout(lines_.line());
    if (layout_.is_csv()) parsed_.source.format = "csv";

    const Ends first = ends();
    const std::array<std::string, 2> first_ids{std::string(first[0]), std::string(first[1])};
    const bool numbers = whole_number(first[0]) && whole_number(first[1]);
    const bool in_doubt = !header_ && !layout_.known_header && layout_.is_csv() && !numbers;
    parsed_.source.header = header_.value_or(layout_.known_header);
    // Below a CSV header, "#tag" is an id.
    comments_ = !(layout_.is_csv() && parsed_.source.header);
    if (!parsed_.source.header && !in_doubt) {
      layout_ = {.separator = layout_.separator};
      add(ends());
    }
    while (next_row()) add(ends());
    if (in_doubt) guess_header({first_ids[0], first_ids[1]});
    return std::move(parsed_);
  }

 private:
  [[nodiscard]] bool is_row() const {
    return !(comments_ && is_comment(lines_.line())) && !is_empty_row(lines_.line());
  }

  bool next_row() {
    while (lines_.advance()) {
      if (is_row()) return true;
    }
    return false;
  }

  Ends ends() {
    std::string_view row = lines_.line();
    char separator = layout_.separator;
    if (separator == '\t' && !layout_.known_header) {
      // Without named columns, tabs may indent or align, and some rows may use spaces instead.
      row = trim(row);
      const std::size_t tab = row.find('\t');
      if (tab == std::string_view::npos || row[tab + 1] == '\t') separator = ' ';
    }
    FieldCursor cursor(row, separator);
    Ends found;
    for (std::size_t column = 0; column <= std::max(layout_.from_column, layout_.to_column);
         ++column) {
      if (column == layout_.from_column) {
        found[0] = cursor.next(storage_[0]);
      } else if (column == layout_.to_column) {
        found[1] = cursor.next(storage_[1]);
      } else {
        cursor.next(storage_[2]);
      }
    }
    // A quote left open in a later column would turn the rest of that field into rows.
    while (layout_.is_csv() && !cursor.done()) cursor.next(storage_[2]);
    if (cursor.bad_quote()) lines_.fail("a quoted field must close at its end, on the same line");
    if (found[0].empty() || found[1].empty()) lines_.fail(missing_end());
    return found;
  }

  [[nodiscard]] std::string missing_end() const {
    return "expected two node ids, separated by " +
           (layout_.is_csv() ? std::string{'\'', layout_.separator, '\''} : "spaces or a tab");
  }

  void add(const Ends& ids) {
    const Node from = parsed_.ids.node(ids[0]);
    const Node to = parsed_.ids.node(ids[1]);
    if (parsed_.ids.size() > id_limit_) {
      lines_.fail("more distinct ids than --nodes allows (" + std::to_string(id_limit_) + ")");
    }
    parsed_.rows.add(from, to);
  }

  /// A first row of unknown words is an edge if one of them occurs again.
  void guess_header(const Ends& first) {
    parsed_.source.header_guessed = true;
    parsed_.source.header = !parsed_.ids.contains(first[0]) && !parsed_.ids.contains(first[1]);
    if (!parsed_.source.header) add(first);
  }

  LineReader& lines_;
  std::optional<bool> header_;
  std::uint64_t id_limit_;
  RowLayout layout_;
  bool comments_ = true;
  std::array<std::string, 3> storage_;
  ParsedGraph parsed_;
};

}  // namespace

ParsedGraph read_edge_list(LineReader& lines, const ReadOptions& options) {
  return EdgeListReader(lines, options).read();
}

}  // namespace nodeveil
