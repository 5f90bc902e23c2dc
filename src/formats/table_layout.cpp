// Without `guess`, the layout comes from options, a banner, a known header, the separator and the
// number of columns. With the separator, columns and header all given, it comes from them alone.

#include "formats/table_layout.hpp"

#include "formats/table_head.hpp"
#include "io/encoding.hpp"
#include "io/fields.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

constexpr std::array<std::pair<std::string_view, char>, 5> separators{
    {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"bar", '|'}}};
constexpr std::uint64_t most_columns = 100000;

char separator_named(std::string_view name) {
  for (const auto& [word, letter] : separators) {
    if (name == word || name == std::string_view(&letter, 1)) return letter;
  }
  throw InputError("--separator takes comma|semicolon|tab|space|bar, not " + excerpt(name));
}

/// sym, asym or bip, or "" if there is no such banner.
std::string_view konect_kind(const TableHead& head) {
  std::string_view banner = head.comments.empty() ? "" : std::string_view(head.comments.front());
  const std::string_view kind = take_word(banner);
  return kind == "sym" || kind == "asym" || kind == "bip" ? kind : "";
}

class LayoutFinder {
 public:
  explicit LayoutFinder(GraphFile& file)
      : file_(file), options_(file.options), head_(file.lines), first_line_(file.lines.number()) {}

  TableLayout find() && {
    choose_separator();
    for (const TableHead::Line& line : head_.rows)
      rows_.push_back(fields_of(line.text, layout_.separator));
    const bool konect = !konect_kind(head_).empty();
    if (!konect && options_.header != false && !options_.skip) drop_title();
    if (head_.stated_separator != 0) title_lines_ = std::max<std::uint64_t>(title_lines_, 1);

    const bool by_name =
        std::ranges::any_of(options_.columns, [](const auto& name) { return !whole_number(name); });
    std::optional<Columns> ends =
        rows_.empty() || options_.header == false ? std::nullopt : named_ends(rows_.front());
    std::optional<bool> header = options_.header;
    if (ends || by_name) header = true;
    if (!header.value_or(false)) ends = konect ? Columns{0, 1} : ends_named_in_comment();
    if (!header && (ends || rows_.empty())) header = false;
    if (!options_.columns.empty() && !(by_name && rows_.empty()))
      ends = Columns{given_column(0), given_column(1)};
    if (ends && (*ends)[0] == (*ends)[1]) fail("--columns names one column twice");

    const bool columns_in_doubt = !ends && widest_row() > 2;
    layout_.ends = ends.value_or(Columns{0, 1});
    if (options_.guess) {
      guess(header, columns_in_doubt);
    } else {
      refuse_doubt(header, columns_in_doubt);
      layout_.header = header.value_or(false);
    }
    record();
    // From here the file is read just as if --skip had named the title.
    for (std::uint64_t left = title_lines_; left > 0; --left) file_.lines.advance_any();
    layout_.two_sides = konect_kind(title_lines_ > 0 ? TableHead(file_.lines) : head_) == "bip";
    return layout_;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { file_.lines.fail_at(0, cause); }

  /// Spreadsheets' files usually have a header, and edge lists do not.
  [[nodiscard]] bool is_spreadsheet() const {
    if (layout_.separator != '\t') return layout_.separator != ' ';
    const std::string format =
        options_.format.empty() ? extension_of(file_.lines) : options_.format;
    return format == "tsv" || format == "csv";
  }

  void choose_separator() {
    char& separator = layout_.separator;
    if (!options_.separator.empty()) {
      separator = separator_named(options_.separator);
    } else if (head_.stated_separator != 0) {
      separator = separator_named({&head_.stated_separator, 1});
    } else if (options_.format == "tsv" || options_.format == "csv") {
      separator = options_.format == "tsv" ? '\t' : head_.shared_separator(";,\t|", ',');
    } else {
      separator = head_.shared_separator(options_.format.empty() ? "\t;,|" : "\t", ' ');
      if (separator == '\t' && options_.columns.empty() && tabs_only_align()) separator = ' ';
    }
  }

  /// With no header to name columns, tabs may indent or align.
  [[nodiscard]] bool tabs_only_align() const {
    const auto top = std::span(head_.rows).first(std::min(head_.rows.size(), most_title_rows));
    const auto names_ends = [](const auto& line) {
      return named_ends(fields_of(line.text, '\t')).has_value();
    };
    const auto lacks_an_end = [](const auto& line) {
      const Row row = fields_of(line.text, '\t');
      return row.size() > 2 && (row[0].empty() || row[1].empty());
    };
    return !is_spreadsheet() && options_.header != true && std::ranges::none_of(top, names_ends) &&
           std::ranges::any_of(top, lacks_an_end);
  }

  /// As in SNAP's "# FromNodeId ToNodeId".
  [[nodiscard]] std::optional<Columns> ends_named_in_comment() const {
    if (head_.comments.empty() || rows_.empty()) return std::nullopt;
    const Row names = fields_of(head_.comments.back(), layout_.separator);
    const auto ends = named_ends(names);
    // Prose can hold "from" and "to" too, but seldom side by side.
    return names.size() == rows_.front().size() && ends && (*ends)[1] == (*ends)[0] + 1
               ? ends
               : std::nullopt;
  }

  /// A title is the rows above a known header, or else the leading rows with a single word field.
  void drop_title() {
    const std::size_t reach = std::min(rows_.size(), most_title_rows + 1);
    const auto filled = [](const Row& row) {
      return row.size() - static_cast<std::size_t>(std::ranges::count(row, ""));
    };
    std::size_t title = 0;
    while (title < reach && !named_ends(rows_[title])) ++title;
    for (std::size_t row = 0; row < title && title < reach; ++row) {
      if (filled(rows_[row]) != filled(rows_[title])) continue;
      if (options_.header == true) return;
      const std::uint64_t line = first_line_ + head_.rows[title].number;
      file_.lines.fail_at(
          line, "this looks like a header, but a row above it looks like an edge. Give --skip " +
                    std::to_string(line - 1) + " or --header no");
    }
    if (title == reach) {
      const auto is_words = [&](std::size_t row) {
        return filled(rows_[row]) == 1 && !real_number(rows_[row].back()) &&
               (layout_.separator != '\t' || is_spreadsheet());
      };
      for (title = 0; title + 1 < reach && is_words(title);) ++title;
    }
    if (title == 0) return;
    title_lines_ = head_.rows[title - 1].number;
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(title));
  }

  [[nodiscard]] std::size_t given_column(std::size_t end) const {
    const std::string& wanted = options_.columns[end];
    if (const auto number = whole_number(wanted)) return *number - 1;
    const Row& names = rows_.front();
    auto found = std::ranges::find(names, wanted);
    if (found == names.end())
      found = std::ranges::find(names, plain_name(to_utf8(wanted)),
                                [](const auto& name) { return plain_name(to_utf8(name)); });
    if (found == names.end()) fail("the header has no column " + excerpt(wanted));
    return static_cast<std::size_t>(found - names.begin());
  }

  [[nodiscard]] std::size_t widest_row() const {
    return rows_.empty() ? 0 : std::ranges::max_element(rows_, {}, &Row::size)->size();
  }

  void refuse_doubt(std::optional<bool> header, bool columns_in_doubt) const {
    const bool header_in_doubt = !header && is_spreadsheet();
    if (!columns_in_doubt && !header_in_doubt) return;
    const std::string columns = columns_in_doubt
                                    ? "--columns A,B for the two ends (or --format, if this is no "
                                      "edge list; an adjacency matrix is not read)"
                                    : "";
    const std::string first_row =
        header_in_doubt ? "--header yes or --header no for the first row" : "";
    fail("the layout leaves doubt, and a guess from the rows would depend on the graph. Give " +
         columns + (columns_in_doubt && header_in_doubt ? ", and " : "") + first_row +
         ". `nodeveil inspect` suggests these options");
  }

  void guess(std::optional<bool> header, bool columns_in_doubt) {
    if (columns_in_doubt && looks_like_matrix(rows_, head_.is_all)) {
      fail(
          "looks like an adjacency matrix, which is not read: save it as an edge list. If it is "
          "one, give --columns");
    }
    layout_.header = header ? *header : guess_header(rows_, layout_.ends, is_spreadsheet());
    if (columns_in_doubt && layout_.header && widest_row() == 3 && rows_[0].size() == 3 &&
        rows_[0][0].empty()) {
      layout_.ends = {1, 2};  // Below the empty name is a pandas index.
    } else if (const char* doubt =
                   columns_in_doubt ? doubt_about_first_columns(rows_, layout_.header) : nullptr) {
      fail(std::string("the first two columns are unlikely to be the ends: ") + doubt +
           ". Give --columns, such as --columns 2,3");
    }
    file_.source.guessed = columns_in_doubt || (!header && (is_spreadsheet() || layout_.header));
  }

  void record() const {
    GraphSource& source = file_.source;
    const char separator = layout_.separator;
    source.format = !is_spreadsheet() && !(separator == '\t' && layout_.header)
                        ? "edge-list"
                        : (separator == '\t' ? "tsv" : "csv");
    source.separator = std::ranges::find(separators, separator, [](const auto& entry) {
                         return entry.second;
                       })->first;
    source.columns = {layout_.ends[0] + 1, layout_.ends[1] + 1};
    source.header = layout_.header;
    source.skipped_lines += title_lines_;
  }

  GraphFile& file_;
  const ReadOptions& options_;
  TableHead head_;
  std::uint64_t first_line_;
  std::uint64_t title_lines_ = 0;
  std::vector<Row> rows_;
  TableLayout layout_;
};

}  // namespace

void validate_table_options(const ReadOptions& options) {
  if (!options.separator.empty()) separator_named(options.separator);
  const auto& columns = options.columns;
  if (columns.empty()) return;
  const auto is_sound = [](const std::string& column) {
    const std::uint64_t number = whole_number(column).value_or(1);
    return !column.empty() && number >= 1 && number <= most_columns;
  };
  if (columns.size() != 2 || columns[0] == columns[1] || !std::ranges::all_of(columns, is_sound)) {
    throw InputError(
        "--columns takes two different columns, by name or by number from 1, such as 2,3");
  }
  if (options.header == false && !(whole_number(columns[0]) && whole_number(columns[1]))) {
    throw InputError("--columns by name needs a header, so it cannot go with --header no");
  }
}

TableLayout find_layout(GraphFile& file) { return LayoutFinder(file).find(); }

}  // namespace nodeveil
