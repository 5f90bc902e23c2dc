#pragma once

#include "formats/text/text_form.hpp"

// What a file's first bytes say. Each mark holds a byte that no plain id has, and text that is
// taken for something else by its first id is not valid as that, so it is refused.
namespace nodeveil {

inline constexpr std::size_t mark_bytes = 4096;

Compression compression_by_mark(std::string_view start);
Encoding encoding_by_mark(std::string_view start);
/// What a file is and how to convert it, if it is a known kind that is not text. Otherwise null.
const char* binary_kind_by_mark(std::string_view start);

}  // namespace nodeveil
