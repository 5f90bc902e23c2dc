// Edge lists, CSV and TSV: one edge a row. Nothing that is kept between rows changes how one is
// read.

#include "formats/form/column_names.hpp"
#include "formats/form/table_form.hpp"
#include "formats/parse/graph_file.hpp"
#include "formats/parse/number_rows.hpp"
#include "formats/parse/row_ends.hpp"
#include "formats/parse/table_rows.hpp"
#include "formats/parse/word_rows.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// Which letters of note a line holds. Most rows hold none that needs a second look.
struct Letters {
  explicit Letters(std::string_view line) {
    static constexpr auto kinds = [] {
      std::array<unsigned char, 256> table{};
      table[' '] = space;
      table['\t'] = tab;
      table['"'] = quote;
      table[','] = comma;
      table[';'] = semicolon;
      table['|'] = table[static_cast<unsigned char>(separator_mark)] = bar;
      return table;
    }();
    for (const char letter : line) held |= kinds[static_cast<unsigned char>(letter)];
  }
  [[nodiscard]] bool has(unsigned kinds) const { return (held & kinds) != 0; }

  static constexpr unsigned char space = 1, tab = 2, quote = 4, comma = 8, semicolon = 16, bar = 32;
  static constexpr unsigned char delimiters = comma | semicolon | bar;
  unsigned held = 0;
};

class TableReader {
 public:
  explicit TableReader(GraphFile& file)
      : file_(file),
        lines_(file.lines),
        form_(file.form.table),
        assumed_(file.form.assumed),
        splitter_(lines_, form_),
        ends_(file),
        rivals_(rivals_of(form_.separator)) {}

  void read() {
    if (form_.header && next_row()) read_header();
    if (next_row()) add_row();
    // The first row has settled which of the blanks is usual.
    const char separator =
        form_.separator == blanks ? first_separator_.value_or(' ') : form_.separator;
    NumberRows number_rows(lines_, separator, assumed_.most_fields);
    WordRows word_rows(lines_, separator, form_.quoting != Quoting::none, assumed_.most_fields);
    const bool may_be_plain = form_.ends == Columns{0, 1} && assumed_.least_fields == 0 &&
                              assumed_.least_filled == 0 && ends_.is_plain() &&
                              separator != separator_mark && (file_.on_row || !form_.two_sided);
    const bool numbers = may_be_plain && !file_.on_row &&
                         std::ranges::none_of(more_.missing, [](const std::string& code) {
                           return canonical_number(code) && code[0] != '-';
                         });
    const bool words = may_be_plain && more_.missing.empty() && !more_.numeric_ids;
    // Looking for plain rows takes time, so a file that has none is asked seldom.
    for (std::uint64_t others = 0;; ++others) {
      if (others < 64 || others % 64 == 0) {
        const std::uint64_t before = lines_.number();
        if (numbers) add_rows(number_rows);
        if (words) add_rows(word_rows);
        if (lines_.number() > before) others = 0;
      }
      if (!next_row()) break;
      add_row();
    }
    has_quotes_ = has_quotes_ || word_rows.saw_quotes();
    needs_tabs_ = needs_tabs_ || (separator == '\t' && word_rows.saw_spaces());
    report();
  }

 private:
  void add_rows(NumberRows& rows) {
    rows.for_each(~std::uint64_t{0}, [&](Edge row, std::uint64_t line) {
      add_ends<std::uint64_t>(row.from, row.to, line);
    });
  }

  void add_rows(WordRows& rows) {
    for (auto batch = rows.next(); !batch.empty(); batch = rows.next()) {
      for (const WordRows::Words& row : batch) {
        file_.ids.prefetch(row.first);
        file_.ids.prefetch(row.second);
      }
      std::uint64_t line = lines_.number() - batch.size();
      for (const WordRows::Words& row : batch) {
        ++line;
        if (row.line == header_ || skips_as_header(row.first, row.second, row.line[0] == '"'))
          continue;
        if (file_.on_row) {
          file_.on_row(row.first, row.second);
        } else {
          add_ends(row.first, row.second, line);
        }
      }
    }
  }

  template <class Id>
  void add_ends(Id from, Id to, std::uint64_t line) {
    const Node first = file_.ids.node(from);
    file_.rows.add(first, file_.ids.node(to));
    if (file_.ids.size() > most_ids_) file_.check_id_count(line);
  }

  /// A row that would be the header if it came first is one wherever it stands.
  bool skips_as_header(std::string_view from, std::string_view to, bool quoted) {
    if (!assumed_.header || !name_the_ends(from, to, quoted)) return false;
    if (file_.options.guess) file_.source.guessed = true;
    return !file_.options.guess;
  }

  /// The letters that could make a row choose another separator.
  static unsigned rivals_of(char separator) {
    if (!is_delimiter(separator)) return Letters::delimiters;
    return (Letters::delimiters | Letters::tab | Letters::space) & ~Letters({&separator, 1}).held;
  }

  bool next_row() {
    while (lines_.advance()) {
      const std::string_view line = lines_.line();
      check_row_size(lines_, line, form_);
      if (is_comment_mark(trim(line).front())) {
        check_marked_line(line);
        if (is_comment(line, form_)) {
          pass_comment(line);
          continue;
        }
      }
      if (open_comment_) {
        lines_.fail(
            "a comment above leaves a quote open, so it may be a row that goes on here. Close the "
            "quote, or give " +
            flag("quote", "none") + " if no field is quoted, or " + flag("comment", "none") +
            " if it is a row");
      }
      if (!is_empty_row(line, form_)) return true;
      has_quotes_ = has_quotes_ || Letters(line).has(Letters::quote);
    }
    return false;
  }

  /// A record that starts as a comment must be comments to its end.
  void pass_comment(std::string_view line) {
    // Blanks may be reported as tabs, and the reported form must read the same.
    const bool tabbed = form_.separator == blanks && line.find('\t') != std::string_view::npos;
    const char separator = open_comment_.value_or(tabbed ? '\t' : separator_in(line, form_));
    const bool open = open_comment_ ? keeps_quote_open(line, separator)
                                    : leaves_quote_open(line, separator, form_.quoting);
    open_comment_ = open ? std::optional(separator) : std::nullopt;
    if (file_.on_comment) file_.on_comment(line);
  }

  void check_marked_line(std::string_view line) {
    const bool comment = is_comment(line, form_);
    const bool phrase = opens_marked_phrase(line, separator_in(line, form_));
    TableForm own = form_;
    own.separator = own_separator(line, form_.quoting);
    own.comments = Comments::prose;
    const bool row_elsewhere = assumed_.separator && comment && is_delimiter(own.separator) &&
                               own.separator != form_.separator && !is_comment(line, own) &&
                               !opens_marked_phrase(line, own.separator);
    if (row_elsewhere || (!comment && (assumed_.comments || (assumed_.title && phrase)))) {
      file_.doubt("this line may be a comment or a row. Give " + flag("comment", "both") +
                  " if it is a comment, or " + flag("comment", "none") + ", and " +
                  flag("separator"));
    }
  }

  void read_header() {
    const std::string_view line = lines_.line();
    // Joined files repeat it. An unknown header, such as 0,1, may be spelled by an edge too.
    if (named_ends(fields_of(line, form_), trim(line).starts_with('"'))) header_ = trim(line);
    splitter_.split(note_separator(line, Letters(line)));
  }

  /// The row's separator. What is noted on the way serves only to report the form.
  char note_separator(std::string_view line, Letters letters) {
    has_quotes_ = has_quotes_ || letters.has(Letters::quote);
    if (form_.separator == blanks && !letters.has(Letters::tab)) {
      first_separator_ = first_separator_.value_or(' ');
      needs_spaces_ = needs_spaces_ || (!form_.more_targets.empty() && letters.has(Letters::space));
      return ' ';
    }
    const char separator = separator_in(line, form_);
    first_separator_ = first_separator_.value_or(separator);
    needs_spaces_ = needs_spaces_ || separator == ' ';
    needs_tabs_ = needs_tabs_ ||
                  (separator == '\t' &&
                   (letters.has(Letters::space) || line.find("\t\t") != std::string_view::npos ||
                    line.front() == '\t' || line.back() == '\t'));
    return separator;
  }

  void add_row() {
    const std::string_view line = lines_.line();
    if (!header_.empty() && trim(line) == header_) return;
    const Letters letters(line);
    const bool quoted = letters.has(Letters::quote) && trim(line).starts_with('"');
    if (assumed_.separator && letters.has(rivals_)) check_separator(line);
    const char separator = note_separator(line, letters);
    if (!form_.more_targets.empty() && separator == ' ' && first_separator_ == '\t' &&
        file_.options.separator.empty() && trim(line).find(' ') != std::string_view::npos)
      file_.doubt("this row has no tab, so it may be one name or several. Give " +
                  flag("separator", "tab") + " if it is one");
    const auto& fields = splitter_.split(separator);
    check_width();
    const std::string_view from = ends_.id_in(fields[form_.ends[0]]);
    const std::string_view to = ends_.id_in(fields[form_.ends[1]]);
    if (from.empty() || to.empty()) {
      check_lone_node(separator);
    } else if (skips_as_header(from, to, quoted)) {
      return;
    }
    // In the first column, such an id would have been taken for both ends.
    if (form_.separator == blanks && separator == '\t' &&
        (starts_with_spaced_numbers(from) || starts_with_spaced_numbers(to))) {
      lines_.fail("an id starts with two numbers, which other rows may mean as two ids. Give " +
                  flag("separator", "tab"));
    }
    ends_.is_plain() ? ends_.add(from, to) : ends_.add(fields, splitter_.count());
  }

  /// A blank end marks a node with no edge. A row that is too short is damaged.
  void check_lone_node(char separator) {
    // Someone who names no one may leave the rest of the row out.
    if (splitter_.count() < (form_.more_targets.empty() ? form_.width() : form_.ends[0] + 1)) {
      lines_.fail("expected two node ids, in columns " + std::to_string(form_.ends[0] + 1) +
                  " and " + std::to_string(form_.ends[1] + 1) + " with the separator " +
                  separator_name(form_.separator == blanks ? separator : form_.separator) + "; " +
                  flag("format") + ", " + flag("separator") + " and " + flag("skip") +
                  " read it another way" + long_separator_advice());
    }
    if (!form_.more_targets.empty() && splitter_.filled_width() > 1) return;
    // With no header, such a row at the top would have been a title.
    if (!form_.header && !file_.options.header && !file_.options.skip && more_.missing.empty())
      file_.doubt("expected two node ids; give " + flag("header", "no") +
                  " if a blank end marks a lone node");
  }

  [[nodiscard]] std::string separator_name(char separator) const {
    return separator == separator_mark ? file_.options.separator : name_of(separators, separator);
  }

  /// It shows nothing of an id but a mark from this list.
  [[nodiscard]] Message long_separator_advice() const {
    for (const char* marks :
         {"::", "-->", "<->", "->", "=>", "--", "~~", "^^", "$$", "@@", "##", ":", "~", "^"}) {
      if (lines_.line().find(marks) != std::string_view::npos)
        return ". The row holds " + excerpt(marks) + ", so try " + flag("separator", marks);
    }
    return {};
  }

  void check_separator(std::string_view line) {
    const char own = own_separator(line, form_.quoting);
    bool agrees = is_delimiter(form_.separator) ? own == form_.separator : own == blanks;
    if (agrees && is_delimiter(own) && line.find('"') == std::string_view::npos) {
      // The first delimiter may be part of an id, as in "Lee, A;Kim, B".
      const Row row = fields_of(line, form_);
      agrees = std::ranges::none_of(
          std::span(row).first(std::min(row.size(), form_.width())),
          [](const std::string& field) { return std::ranges::any_of(field, is_delimiter); });
    }
    if (agrees) return;
    file_.doubt("this row holds another separator than the first row. Give " + flag("separator") +
                ", and " + flag("skip") + " if the file has a title");
  }

  void check_width() {
    if (assumed_.most_fields == 0) return;
    const std::size_t filled = splitter_.filled_width();
    if (filled <= assumed_.most_fields && filled >= assumed_.least_filled &&
        splitter_.count() >= assumed_.least_fields)
      return;
    file_.doubt("this row has another width than the first. " +
                (file_.on_row ? "Quote any name that holds the separator, or give " +
                                    flag("columns", "ID,GROUP") + " by number"
                              : "Give " + give_columns()));
  }

  /// `blanks` goes by a plainer name where one of them reads the same.
  [[nodiscard]] char reported_separator() const {
    if (form_.separator != blanks || (needs_spaces_ && needs_tabs_)) return form_.separator;
    return needs_spaces_ ? ' ' : (needs_tabs_ ? '\t' : first_separator_.value_or(' '));
  }

  void report() {
    // CSV is always written with quotes in mind, and most other tables never are.
    if (!has_quotes_ && !is_delimiter(form_.separator) && !more_.quoting) {
      file_.form.table.quoting = Quoting::none;
    }
    file_.source.separator = separator_name(reported_separator());
    file_.source.columns = {form_.ends[0] + 1, form_.ends[1] + 1};
    for (const std::size_t column : form_.more_targets) file_.source.columns.push_back(column + 1);
    file_.source.header = form_.header;
  }

  GraphFile& file_;
  LineReader& lines_;
  const TableForm form_;
  const Assumptions assumed_;
  const AddedReadOptions& more_ = added<AddedReadOptions>(file_.options.reserved);
  std::uint64_t most_ids_ = file_.options.nodes.value_or(max_nodes);
  RowSplitter splitter_;
  RowEnds ends_;
  unsigned rivals_;
  std::string header_;
  std::optional<char> first_separator_;
  std::optional<char> open_comment_;  // The separator of a comment that has left a quote open.

  bool has_quotes_ = false;
  bool needs_spaces_ = false;
  bool needs_tabs_ = false;
};

}  // namespace

void read_table(GraphFile& file) { TableReader(file).read(); }

}  // namespace nodeveil
