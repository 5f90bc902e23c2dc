#pragma once

#include "formats/text/byte_source.hpp"

namespace nodeveil {

/// UTF-8 text with each `separator`, which holds no line end, replaced by `separator_mark`.
std::unique_ptr<ByteSource> with_marked_separator(std::unique_ptr<ByteSource> text,
                                                  std::string separator);

}  // namespace nodeveil
