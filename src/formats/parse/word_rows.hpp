#pragma once

#include <array>
#include <span>

#include "formats/text/line_reader.hpp"

namespace nodeveil {

/// The fast way through rows of simple fields, with one separator between each two. A simple field
/// is not empty or padded, and holds no control letter, quote, brace or comment mark. Unless it is
/// quoted, it holds no delimiter either. Any other row is left for the table's own parser, which
/// must read these the same way.
class WordRows {
 public:
  struct Words {
    std::string_view line;
    std::string_view first;
    std::string_view second;
  };

  /// 0 as `most_fields` is any number.
  WordRows(LineReader& lines, char separator, bool quotes, std::size_t most_fields);

  /// Passes over the next few such rows, which are valid until the reader moves. It stops before a
  /// row of two bare numbers, which `NumberRows` reads faster.
  std::span<const Words> next();

  // Of all the rows passed so far.
  [[nodiscard]] bool saw_quotes() const { return (seen_ & quote) != 0; }
  [[nodiscard]] bool saw_spaces() const { return (seen_ & space) != 0; }

 private:
  enum Kind : unsigned char { space = 1, high = 2, delimiter = 4, quote = 8, special = 16 };

  std::string_view take_field(std::string_view& rest, unsigned& held) const;

  LineReader& lines_;
  char separator_;
  bool quotes_;
  std::size_t most_fields_;
  unsigned seen_ = 0;
  // Ids are looked up a batch at a time, so that their cache misses overlap.
  std::array<Words, 16> rows_;
};

}  // namespace nodeveil
