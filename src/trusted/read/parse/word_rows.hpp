#pragma once

#include <array>
#include <span>

#include "trusted/read/text/line_reader.hpp"

namespace nodeveil {

/// The fast way through rows of plain words: ASCII letters, digits and `_ . - @ : / +`, with one
/// separator between each two. Any other row is left for the table's own parser, which must read
/// these the same way.
class WordRows {
 public:
  struct Words {
    std::string_view line;
    std::string_view first;
    std::string_view second;
  };

  /// 0 as `most_fields` is any number.
  WordRows(LineReader& lines, char separator, std::size_t most_fields)
      : lines_(lines),
        separator_(separator),
        most_fields_(most_fields > 0 ? most_fields : SIZE_MAX) {}

  /// Passes over the next few such rows, which are valid until the reader moves. It stops before a
  /// row of two numbers, which `NumberRows` reads faster.
  std::span<const Words> next();

 private:
  LineReader& lines_;
  char separator_;
  std::size_t most_fields_;
  // Ids are looked up a batch at a time, so that their cache misses overlap.
  std::array<Words, 16> rows_;
};

}  // namespace nodeveil
