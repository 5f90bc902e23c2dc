#pragma once

#include "formats/form/row_syntax.hpp"

// Guesses from the values in the first rows, which no release may rest on.
namespace nodeveil {

bool guess_header(const std::vector<Row>& rows, Columns ends, bool spreadsheet);
bool looks_like_matrix(const std::vector<Row>& rows, bool is_all);
/// Whether the rows below the header have one field more than it, and count up in the first.
bool has_row_names(const std::vector<Row>& rows);
/// Why the first two columns are unlikely to be the ends, or null if they are likely.
const char* doubt_about_first_columns(const std::vector<Row>& rows, bool header);
/// A known header below the first row and near the top, whose words are no ids elsewhere.
std::optional<std::size_t> late_header(const std::vector<Row>& rows);

}  // namespace nodeveil
