#pragma once

#include <cstddef>
#include <string_view>

namespace nodeveil {

/// How the rows of an edge list are laid out, as its first row shows.
struct RowLayout {
  char separator = ' ';  ///< ' ' stands for any run of spaces and tabs.
  std::size_t from_column = 0;
  std::size_t to_column = 1;
  bool known_header = false;  ///< The row names both ends, as "source,target" does.

  [[nodiscard]] bool is_csv() const { return separator == ',' || separator == ';'; }
};

RowLayout detect_layout(std::string_view first_row);

}  // namespace nodeveil
