#pragma once

#include "formats/form/row_syntax.hpp"
#include "formats/text/line_reader.hpp"

namespace nodeveil {

/// How much of a file a guess looks at.
inline constexpr std::size_t head_bytes = std::size_t{1} << 20;

/// The first lines of a table, before it is known how to split them.
struct TableHead {
  struct Line {
    std::string text;
    std::uint64_t number = 0;  ///< From the reader's place.
  };

  explicit TableHead(LineReader& file);

  /// The one of `candidates` that the rows share below any title, or else `otherwise`. An earlier
  /// one wins unless a later one is in far more rows.
  [[nodiscard]] char shared_separator(std::string_view candidates, char otherwise) const;
  /// The rows below the title, without empty fields at their ends.
  [[nodiscard]] std::vector<Row> rows(const Form& form) const;

  std::vector<Line> lines;
  bool is_all = false;
};

}  // namespace nodeveil
