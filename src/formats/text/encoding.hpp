#pragma once

#include <string>
#include <string_view>

#include "formats/text/byte_source.hpp"
#include "trusted/printable.hpp"

namespace nodeveil {

/// Takes each byte that is not part of a UTF-8 sequence as Windows-1252. No sequence holds an ASCII
/// byte, so a field is decoded alike whatever stands around it.
std::string to_utf8(std::string_view text);

/// The kinds of letter that 8-bit text has shown so far.
struct LetterCensus {
  bool utf_8 = false;  ///< Of more than one byte.
  bool legacy = false;
};

/// Any encoding becomes valid UTF-8. `Encoding::utf_8` is read as `to_utf8` does, and fills in
/// `census`.
std::unique_ptr<ByteSource> decoded(std::unique_ptr<ByteSource> source, Encoding encoding,
                                    std::shared_ptr<LetterCensus> census);

}  // namespace nodeveil
