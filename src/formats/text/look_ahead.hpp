#pragma once

#include "formats/text/fields.hpp"
#include "formats/text/line_reader.hpp"

namespace nodeveil {

/// Walks the lines that a reader has yet to read, and leaves them unread.
class LookAhead {
 public:
  explicit LookAhead(LineReader& lines) : lines_(lines) {}

  /// Moves to the next line that is not blank. It stops at a null byte, which the reader reports.
  /// Under the limits on size, it gives only the start of a very long line, and then stops.
  bool advance();

  [[nodiscard]] const std::string& line() const { return line_; }
  /// From 1, at the reader's place.
  [[nodiscard]] std::uint64_t number() const { return number_; }
  [[nodiscard]] std::size_t bytes() const { return next_; }

 private:
  LineReader& lines_;
  std::string line_;
  std::size_t next_ = 0;
  std::uint64_t number_ = 0;
  bool cut_short_ = false;
};

}  // namespace nodeveil
