#pragma once

#include <string>

#include "formats/text/line_reader.hpp"

// Kinds of file that are not read. Each is described with the way to convert it.
namespace nodeveil {

/// A refusal that has named such a kind.
struct ForeignFile : Refusal {
  explicit ForeignFile(Message message) : Refusal(ErrorKind::data, std::move(message)) {}
};

/// By the lines that are still unread, or null. No row of two plain ids spells such an opening.
const char* foreign_kind_by_opening(LineReader& lines);
/// Or null. It only explains a failure, since a name proves nothing.
const char* foreign_kind_by_extension(const std::string& extension);

}  // namespace nodeveil
