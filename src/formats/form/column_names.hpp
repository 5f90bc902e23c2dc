#pragma once

#include "formats/form/row_syntax.hpp"

// Known headers. `quoted` says that the line starts with a quote, as R's "V1" "V2" does.
namespace nodeveil {

/// The columns that a header names as the two ends, if it is a known one.
std::optional<Columns> named_ends(const Row& header, bool quoted);
/// Whether these two words, in either order, make a known header.
bool name_the_ends(std::string_view first, std::string_view second, bool quoted);

/// For a message about a row that the options call a header.
std::string listed_columns(const Row& header);

/// In lower case, without spaces, the marks that join words, and Neo4j's `(id space)`.
std::string plain_name(std::string_view name);

}  // namespace nodeveil
