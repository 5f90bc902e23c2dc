// A first row that is data gives only its separator and its width. `Assumptions` makes every later
// row agree with both.

#include "formats/form/table_form.hpp"

#include <set>

#include "formats/form/column_names.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

using TopLine = TableTop::Line;

std::size_t filled_count(const Row& row) {
  return row.size() - static_cast<std::size_t>(std::ranges::count(row, ""));
}

std::optional<std::size_t> column_named(const Row& names, const std::string& wanted) {
  if (const auto number = whole_number(wanted)) return *number - 1;
  auto found = std::ranges::find(names, wanted);
  if (found == names.end()) {
    found = std::ranges::find(names, plain_name(to_utf8(wanted)),
                              [](const auto& name) { return plain_name(name); });
  }
  if (found == names.end()) return std::nullopt;
  return static_cast<std::size_t>(found - names.begin());
}

class TableDrafter {
 public:
  TableDrafter(LineReader& lines, const ReadOptions& options)
      : lines_(lines),
        options_(options),
        more_(added<AddedReadOptions>(options.reserved)),
        top_(lines, options),
        rows_(top_.rows),
        by_name_(!std::ranges::all_of(
            options.columns, [](const auto& name) { return whole_number(name).has_value(); })),
        by_number_(!options.columns.empty() && !by_name_) {}

  TableDraft draft() && {
    draft_.form.title_lines = top_.stated_lines;
    if (!options_.skip) skip_title();
    table_ = rows_.empty() ? top_.form_of("") : rows_.front().form;
    const bool tabbed = rows_.empty() || top_.separator
                            ? table_.separator == '\t'
                            : separator_in(rows_.front().text, table_) == '\t';
    draft_.spreadsheet = is_delimiter(table_.separator) || (tabbed && top_.spreadsheet_name);
    read_banner();
    find_header_and_ends();
    const bool has_row_names = table_.header && !rows_.empty() && allow_for_row_names();
    find_further_columns(has_row_names);
    record_assumptions(tabbed);
    draft_.form.format = table_format(draft_);
    return draft_;
  }

 private:
  [[noreturn]] void fail_at(const TopLine& line, const Message& cause) const {
    lines_.fail_at(lines_.number() + line.number, cause);
  }

  /// The ends that a line would give as the header.
  [[nodiscard]] std::optional<Columns> ends_as_header(const TopLine& line) const {
    if (!by_name_) return named_ends(line.fields, line.quoted());
    const auto from = column_named(line.fields, options_.columns[0]);
    const auto to = column_named(line.fields, options_.columns[1]);
    return from && to ? std::optional(Columns{*from, *to}) : std::nullopt;
  }

  /// Whether the file could as well have no header, with this line as an edge.
  [[nodiscard]] bool may_be_an_edge(const TopLine& header) const {
    const bool spreadsheet =
        is_delimiter(header.form.separator) ||
        (top_.spreadsheet_name && separator_in(header.text, header.form) == '\t');
    return !options_.header && !by_name_ && !spreadsheet &&
           (by_number_ || filled_width(header.fields) == 2);
  }

  [[nodiscard]] bool may_be_a_row_under(const TopLine& header, Columns ends,
                                        const TopLine& line) const {
    if (by_name_ || opens_marked_phrase(line.text, header.form.separator)) return false;
    const Row row = fields_of(line.text, header.form);
    if (by_number_) ends = header.form.ends;
    const auto has = [&](std::size_t end) { return end < row.size() && !row[end].empty(); };
    return has(ends[0]) && has(ends[1]) &&
           (by_number_ || row.size() == header.fields.size() ||
            filled_count(row) == filled_count(header.fields));
  }

  /// The lines above a known header, if none of them could be a row.
  [[nodiscard]] std::optional<std::size_t> title_above_header() const {
    for (std::size_t at = 0; at < std::min(rows_.size(), most_title_rows + 1); ++at) {
      const auto ends = ends_as_header(rows_[at]);
      if (!ends) continue;
      if (std::ranges::none_of(rows_.first(at), [&](const TopLine& line) {
            return may_be_a_row_under(rows_[at], *ends, line);
          })) {
        return at;
      }
      if (options_.header == true || may_be_an_edge(rows_[at])) break;
      fail_at(rows_[at], "this looks like a header, but a row above it looks like an edge. Give " +
                             flag("skip", std::to_string(lines_.number() + rows_[at].number - 1)) +
                             " or " + flag("header", "no"));
    }
    return std::nullopt;
  }

  /// A spreadsheet pads a title with empty fields, and a header may leave all names but one empty.
  /// A title starts in the first column, and has more than one word.
  [[nodiscard]] bool is_sparse_header(const TopLine& line) const {
    if (options_.header != true || line.fields.size() < 2) return false;
    if (line.fields.front().find(' ') != std::string::npos) return false;
    if (line.fields.front().empty()) return true;
    fail_at(line, "this line may be a title or the header. Give " +
                      flag("skip", std::to_string(lines_.number() + line.last_number)) + " or " +
                      flag("skip", std::to_string(lines_.number() + line.number - 1)));
  }

  /// With no known header, a title is the leading lines that are prose or a single field of words.
  void skip_title() {
    std::optional<std::size_t> title =
        options_.header == false || !konect_kind().empty() ? std::nullopt : title_above_header();
    if (!title) {
      const auto is_title = [&](std::size_t at) {
        const TopLine& line = rows_[at];
        if (!more_.comments && opens_marked_phrase(line.text, line.form.separator)) return true;
        const bool more_follows =
            at + 1 < rows_.size() ||
            (!top_.comments.empty() && top_.comments.back().number > line.number);
        return options_.header != false && konect_kind().empty() && more_follows &&
               filled_count(line.fields) == 1 &&
               !real_number(line.fields[filled_width(line.fields) - 1]) && !is_sparse_header(line);
      };
      for (title = 0; *title < std::min(rows_.size(), most_title_rows) && is_title(*title);)
        ++*title;
    }
    if (*title > 0) draft_.form.title_lines = rows_[*title - 1].last_number;
    rows_ = rows_.subspan(*title);
  }

  /// Those between the title and the first row.
  [[nodiscard]] std::vector<const TopLine*> leading_comments() const {
    std::vector<const TopLine*> found;
    for (const TopLine& line : top_.comments) {
      if (line.number > draft_.form.title_lines && (rows_.empty() || line.number < rows_[0].number))
        found.push_back(&line);
    }
    return found;
  }

  /// sym, asym or bip, or "" with no such banner.
  [[nodiscard]] std::string_view konect_kind() const {
    const auto comments = leading_comments();
    std::string_view banner = comments.empty() ? "" : std::string_view(comments.front()->text);
    if (take_word(banner) != "%") return "";
    const std::string_view kind = take_word(banner);
    return kind == "sym" || kind == "asym" || kind == "bip" ? kind : "";
  }

  void read_banner() {
    table_.two_sided = more_.two_sided.value_or(konect_kind() == "bip");
    if (more_.two_sided || !table_.two_sided) return;
    // KONECT names the kind of weights too, so its banner is never a row of two ids.
    const TopLine& banner = *leading_comments().front();
    if (fields_of(banner.text, banner.form).size() < 3 ||
        banner.text.find('\t') != std::string::npos) {
      fail_at(banner, "this may be KONECT's banner or a row. Give " + flag("two-sided", "yes") +
                          " or " + flag("two-sided", "no"));
    }
  }

  /// As in SNAP's "# FromNodeId ToNodeId". Prose can hold "from" and "to" too, but seldom side by
  /// side, and above rows of its own width.
  [[nodiscard]] std::optional<Columns> ends_named_in_comment() const {
    const auto comments = leading_comments();
    std::optional<Columns> found;
    for (const TopLine* comment : comments) {
      const Row names = fields_of(trim(trim(comment->text).substr(1)), table_);
      const auto ends = named_ends(names, false);
      const bool fits = ends && (*ends)[1] == (*ends)[0] + 1 &&
                        ((*ends)[0] == 0 || rows_.empty() ||
                         filled_width(names) == filled_width(rows_.front().fields));
      // The last comment may be a row whose id starts with a mark, so the others must agree.
      if (fits && found && found != ends) return std::nullopt;
      if (fits) found = ends;
      if (comment == comments.back() && !fits) return std::nullopt;
    }
    return found;
  }

  void find_header_and_ends() {
    std::optional<Columns> ends =
        rows_.empty() || options_.header == false ? std::nullopt : ends_as_header(rows_.front());
    if (by_name_ && !ends && !rows_.empty()) refuse_column_names();
    // A row that names other columns than those given might be an edge.
    const bool names_others =
        ends && by_number_ && may_be_an_edge(rows_.front()) &&
        std::minmax((*ends)[0], (*ends)[1]) != std::minmax(table_.ends[0], table_.ends[1]);
    // So might a row below a banner or a comment that has named the ends already.
    const auto stated = konect_kind().empty() ? ends_named_in_comment() : Columns{0, 1};
    const bool names_again = ends && stated && !options_.header && !by_name_;
    const bool names_further =
        options_.header != false && !rows_.empty() && !stated &&
        std::ranges::any_of(further_names(), [&](const std::string& name) {
          return !whole_number(name) && column_named(rows_.front().fields, name);
        });
    table_.header = options_.header.value_or(ends || by_name_ || names_further);
    if (!table_.header) ends = stated;
    ends_stated_ = stated.has_value();
    draft_.header_in_doubt =
        names_others || names_again ||
        (!options_.header && !ends && !names_further && draft_.spreadsheet && !rows_.empty());
    if (ends && !by_number_) table_.ends = *ends;
    if (table_.ends[0] == table_.ends[1])
      lines_.fail_at(0, flag("columns") + " names one column twice");
    draft_.ends_named = ends || by_number_;
    draft_.columns_in_doubt =
        !draft_.ends_named && !rows_.empty() && filled_width(rows_.front().fields) > 2;
  }

  [[noreturn]] void refuse_column_names() const {
    const Row& names = rows_.front().fields;
    const std::string& lacking = options_.columns[column_named(names, options_.columns[0]) ? 1 : 0];
    fail_at(rows_.front(),
            "the header has no column " + excerpt(lacking) + ". " + listed_columns(names));
  }

  /// R writes each row's name first, in quotes, and leaves that column out of the header.
  bool allow_for_row_names() {
    if (by_number_ && std::ranges::all_of(further_names(), [](const auto& name) {
          return whole_number(name).has_value();
        }))
      return false;
    const TopLine& header = rows_.front();
    Assumptions& assumed = draft_.form.assumed;
    const Row first = rows_.size() > 1 ? fields_of(rows_[1].text, table_) : Row{};
    if (header.quoted() && first.size() == header.fields.size() + 1 && rows_[1].quoted() &&
        whole_number(first.front()) && !draft_.columns_in_doubt) {
      if (!by_number_) table_.ends = {table_.ends[0] + 1, table_.ends[1] + 1};
      assumed.least_fields = assumed.most_fields = first.size();
      draft_.ends_named = true;
      return true;
    }
    if (header.quoted() || !is_delimiter(table_.separator))
      assumed.most_fields = header.fields.size();
    return false;
  }

  /// As the options spell them: more targets, then any tie, then any groups.
  [[nodiscard]] Row further_names() const {
    Row names(options_.columns.begin() + std::min<std::ptrdiff_t>(2, std::ssize(options_.columns)),
              options_.columns.end());
    if (!more_.nonzero.empty()) names.push_back(more_.nonzero);
    names.insert(names.end(), more_.end_groups.begin(), more_.end_groups.end());
    return names;
  }

  void find_further_columns(bool has_row_names) {
    const auto comments = leading_comments();
    Row names;
    if (table_.header && !rows_.empty()) {
      names = rows_.front().fields;
      if (has_row_names) names.insert(names.begin(), "");
    } else if (ends_named_in_comment()) {
      names = fields_of(trim(trim(comments.back()->text).substr(1)), table_);
    }
    std::vector<std::size_t>& found = table_.more_targets;
    for (const std::string& name : further_names()) {
      // A file with no rows is read like its neighbours, whatever the columns.
      const auto column = rows_.empty() && !whole_number(name) ? std::optional(2 + found.size())
                                                               : column_named(names, name);
      if (!column) {
        lines_.fail_at(
            0, names.empty()
                   ? "there is no header to name the column " + excerpt(name) + ". Give its number"
                   : "the header has no column " + excerpt(name) + ". " + listed_columns(names));
      }
      found.push_back(*column);
    }
    const std::vector<std::size_t> used = table_.used_columns();
    if (!rows_.empty() && std::set(used.begin(), used.end()).size() < used.size())
      lines_.fail_at(0, "one column is given two jobs, by " + flag("columns") + ", " +
                            flag("nonzero") + " or " + flag("end-groups"));
    if (!more_.end_groups.empty()) {
      table_.end_groups = {found[found.size() - 2], found.back()};
      found.resize(found.size() - 2);
    }
    if (!more_.nonzero.empty()) {
      table_.nonzero = found.back();
      found.pop_back();
    }
  }

  void record_assumptions(bool tabbed) {
    Assumptions& assumed = draft_.form.assumed;
    const bool sure_header = table_.header && (rows_.empty() || !may_be_an_edge(rows_.front()));
    if (!draft_.ends_named) assumed.most_fields = 2;
    assumed.header = !options_.header && !sure_header && !draft_.spreadsheet && !ends_stated_;
    assumed.title = !more_.comments && !options_.skip && !table_.header;
    assumed.separator = !top_.separator && options_.format != "tsv" &&
                        options_.format != "edge-list" &&
                        !(sure_header && (is_delimiter(table_.separator) || tabbed));
    if (!tabbed || !table_.header) return;
    if (sure_header && !top_.separator) table_.separator = '\t';
    if (more_.comments || table_.comments == Comments::prose) return;
    // Below a header, "#tag" is an id. The comments above it count as a title.
    table_.comments = Comments::prose;
    assumed.comments = !sure_header;
    if (!rows_.empty() && !leading_comments().empty())
      draft_.form.title_lines = rows_.front().number - 1;
  }

  LineReader& lines_;
  const ReadOptions& options_;
  const AddedReadOptions& more_;
  TableTop top_;
  std::span<const TopLine> rows_;  // Below the title.
  bool by_name_;
  bool by_number_;
  bool ends_stated_ = false;  // By a banner or a comment.
  TableDraft draft_;
  TableForm& table_ = draft_.form.table;
};

}  // namespace

TableDraft draft_table(LineReader& lines, const ReadOptions& options) {
  return TableDrafter(lines, options).draft();
}

Format table_format(const TableDraft& draft) {
  const TableForm& table = draft.form.table;
  if (is_delimiter(table.separator)) return Format::csv;
  return draft.spreadsheet || (table.header && table.comments == Comments::prose)
             ? Format::tsv
             : Format::edge_list;
}

}  // namespace nodeveil
