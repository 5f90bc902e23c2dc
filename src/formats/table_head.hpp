#pragma once

#include "formats/readers.hpp"
#include "formats/table_rows.hpp"

namespace nodeveil {

/// The first rows of a table, before it is known how to split them.
struct TableHead {
  struct Line {
    std::string text;
    std::uint64_t number = 0;  ///< From the start of the head.
  };

  explicit TableHead(LineReader& file);

  /// The one of `candidates` that the rows share below any title, or else `otherwise`. An earlier
  /// one wins unless a later one is in far more rows.
  [[nodiscard]] char shared_separator(std::string_view candidates, char otherwise) const;

  std::vector<Line> rows;             ///< Neither comments nor empty.
  std::vector<std::string> comments;  ///< Those above the first row, without their marks.
  char stated_separator = 0;          ///< By a spreadsheet's first line, "sep=;".
  bool is_all = false;
};

/// The most rows that a title may have.
inline constexpr std::size_t most_title_rows = 10;

}  // namespace nodeveil
