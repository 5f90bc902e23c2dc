#pragma once

#include "formats/form/row_syntax.hpp"
#include "formats/text/line_reader.hpp"

namespace nodeveil {

/// The most rows that a title may have.
inline constexpr std::size_t most_title_rows = 10;

/// Fails if the limits on size are on, and this row has too many fields or too long a one.
void check_row_size(const LineReader& lines, std::string_view row, const TableForm& form);

/// The first records of a table, sorted into comments and rows, each by its own look.
struct TableTop {
  struct Line {
    std::string text;
    std::uint64_t number = 0;       ///< From the reader's place.
    std::uint64_t last_number = 0;  ///< A quoted field may go on over lines.
    TableForm form;                 ///< What the options and this line alone make of the form.
    Row fields;                     ///< Unless it is a comment.

    [[nodiscard]] bool quoted() const { return trim(text).starts_with('"'); }
  };

  using HeaderTest = std::function<bool(const Line&)>;

  /// `is_header` says whether a first row's words make it a header.
  TableTop(LineReader& lines, const ReadOptions& options, const HeaderTest& is_header = names_ends);

  /// The form as far as the options, the file's name and `line` give it.
  [[nodiscard]] TableForm form_of(std::string_view line) const;

  const ReadOptions& options;
  std::optional<char> separator;  ///< By an option, or by a spreadsheet's first line, "sep=;".
  bool delimited = false;         ///< It is known to be CSV of some kind.
  bool spreadsheet_name = false;  ///< Its name or its format says CSV or TSV.
  bool tabbed_name = false;
  /// To pass over: a "sep=" line, and the comments above a header if one leaves a quote open.
  std::uint64_t stated_lines = 0;
  std::vector<Line> comments;
  std::vector<Line> rows;  ///< Enough for a title, a header and one more.

 private:
  static bool names_ends(const Line& line);
  /// The number of the first row if it is sure to be the header, or else 0.
  [[nodiscard]] std::uint64_t find_sure_header(LineReader& lines,
                                               const HeaderTest& is_header) const;
};

}  // namespace nodeveil
