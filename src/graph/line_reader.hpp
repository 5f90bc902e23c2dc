#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "graph/gzip_file.hpp"

namespace nodeveil {

/// The one place where bytes become lines: gzip, a byte-order mark, and LF, CRLF or CR.
class LineReader {
 public:
  /// "-" is standard input.
  explicit LineReader(const std::string& path);

  /// Moves to the next line that is not blank. Returns false at the end.
  bool advance();
  /// The current line, valid until `advance`. It is empty only at the end.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Throws an `InputError` that names the file and the current line.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  bool refill();
  std::size_t find_line_end();
  void check_signature();

  std::string name_;
  GzipFile file_;
  std::vector<char> buffer_;
  std::size_t next_ = 0;
  std::size_t filled_ = 0;
  bool after_carriage_return_ = false;
  std::string_view line_;
  std::uint64_t line_number_ = 0;
};

}  // namespace nodeveil
