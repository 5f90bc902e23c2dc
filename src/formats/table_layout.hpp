#pragma once

#include <array>

#include "formats/readers.hpp"
#include "formats/table_rows.hpp"

namespace nodeveil {

using Columns = std::array<std::size_t, 2>;

/// How to read an edge list, CSV or TSV.
struct TableLayout {
  char separator = ' ';
  Columns ends{0, 1};
  bool header = false;
  bool two_sides = false;  ///< Each column numbers its own nodes, as in KONECT's bipartite files.
};

/// Throws `InputError` for a separator or columns that cannot be.
void validate_table_options(const ReadOptions& options);

/// Settles the layout from the options and the head of the file, records it in the source, and
/// passes over any title.
TableLayout find_layout(GraphFile& file);

/// The columns that a header names as the two ends, if it is a known one.
std::optional<Columns> named_ends(const Row& header);
/// In lower case, without spaces and the marks that join words.
std::string plain_name(std::string_view name);

// Guesses from the values in the first rows, which no release may rest on.

bool guess_header(const std::vector<Row>& rows, Columns ends, bool spreadsheet);
bool looks_like_matrix(const std::vector<Row>& rows, bool is_all);
/// Why the first two columns are unlikely to be the ends, or null if they are likely.
const char* doubt_about_first_columns(const std::vector<Row>& rows, bool header);

}  // namespace nodeveil
