#pragma once

#include <optional>

#include "formats/choice.hpp"

namespace nodeveil {

enum class Compression { none, gzip, bzip2, xz, zstd };

enum class Encoding { utf_8, windows_1252, utf_16le, utf_16be, utf_32le, utf_32be };

inline constexpr auto compressions = std::to_array<Choice<Compression>>({
    {"none", Compression::none},
    {"gzip", Compression::gzip},
    {"bzip2", Compression::bzip2},
    {"xz", Compression::xz},
    {"zstd", Compression::zstd},
});

inline constexpr auto encodings = std::to_array<Choice<Encoding>>({
    {"utf-8", Encoding::utf_8},
    {"windows-1252", Encoding::windows_1252},
    {"utf-16le", Encoding::utf_16le},
    {"utf-16be", Encoding::utf_16be},
    {"utf-32le", Encoding::utf_32le},
    {"utf-32be", Encoding::utf_32be},
    {"utf8", Encoding::utf_8},
    {"ascii", Encoding::utf_8},
    {"cp1252", Encoding::windows_1252},
    {"latin-1", Encoding::windows_1252},
    {"latin1", Encoding::windows_1252},
});

/// Stands in the text for a separator that has no name. No UTF-8 holds this byte.
inline constexpr char separator_mark = '\xFF';

/// How bytes become text. A part that is not given comes from the marks that open the file.
struct TextForm {
  std::optional<Compression> compression;
  std::optional<Encoding> encoding;
  std::string separator = {};  ///< To be replaced by the mark.
};

}  // namespace nodeveil
