// Edge lists, CSV and TSV: one edge a row.

#include "formats/number_rows.hpp"
#include "formats/table_layout.hpp"
#include "io/fields.hpp"

namespace nodeveil {
namespace {

/// Text copied from a web page is padded with no-break spaces.
std::string_view without_padding(std::string_view id) {
  constexpr std::string_view space = "\xC2\xA0";
  while (id.starts_with(space)) id = trim(id.substr(space.size()));
  while (id.ends_with(space)) id = trim(id.substr(0, id.size() - space.size()));
  return id;
}

class TableReader {
 public:
  explicit TableReader(GraphFile& file)
      : file_(file),
        lines_(file.lines),
        layout_(find_layout(file)),
        splitter_(lines_, layout_.separator),
        width_(std::max(layout_.ends[0], layout_.ends[1]) + 1) {}

  void read() {
    if (layout_.header && next_row()) splitter_.split(width_);
    marks_may_be_ids_ = file_.source.format != "edge-list";

    const bool may_be_plain = layout_.ends == Columns{0, 1} && !layout_.two_sides;
    NumberRows plain_rows(lines_, layout_.separator);
    while (next_row()) {
      add_row();
      if (!may_be_plain) continue;
      plain_rows.for_each(~std::uint64_t{0}, [&, most = file_.options.nodes.value_or(max_nodes)](
                                                 Edge row, std::uint64_t line) {
        const Node from = file_.ids.node(row.from);
        file_.rows.add(from, file_.ids.node(row.to));
        if (file_.ids.size() > most) file_.check_id_count(line);
      });
    }
  }

 private:
  bool next_row() {
    while (lines_.advance()) {
      if (!is_empty_row(lines_.line()) && !is_comment(trim(lines_.line()))) return true;
    }
    return false;
  }

  /// In a spreadsheet's rows, "#tag" is an id.
  [[nodiscard]] bool is_comment(std::string_view line) const {
    if (!is_comment_mark(line.front())) return false;
    if (!marks_may_be_ids_ || line.size() == 1 || is_blank(line[1])) return true;
    const Row row = fields_of(line, layout_.separator);
    return row.size() < width_ || (file_.ids.size() == 0 && !layout_.header && named_ends(row));
  }

  void add_row() {
    const auto& fields = splitter_.split(width_);
    const std::string_view from = without_padding(fields[layout_.ends[0]]);
    const std::string_view to = without_padding(fields[layout_.ends[1]]);
    if (from.empty() || to.empty()) {
      lines_.fail("expected two node ids, in columns " + std::to_string(layout_.ends[0] + 1) +
                  " and " + std::to_string(layout_.ends[1] + 1) + " with the separator " +
                  file_.source.separator);
    }
    const Node first = file_.named(from);
    file_.rows.add(first,
                   layout_.two_sides ? file_.named("right " + std::string(to)) : file_.named(to));
  }

  GraphFile& file_;
  LineReader& lines_;
  TableLayout layout_;
  RowSplitter splitter_;
  std::size_t width_;
  bool marks_may_be_ids_ = false;
};

}  // namespace

void read_table(GraphFile& file) { TableReader(file).read(); }

}  // namespace nodeveil
