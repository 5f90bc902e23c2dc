#pragma once

#include <functional>
#include <vector>

#include "io/byte_source.hpp"

namespace nodeveil {

/// The one place where bytes become text: compression, UTF-16, byte-order marks and line ends.
class LineReader {
 public:
  /// "-" is standard input. `cancelled` is asked before each block.
  explicit LineReader(const std::string& path, std::function<bool()> cancelled = {});
  /// The bytes must outlive the reader.
  LineReader(std::string name, std::string_view bytes);

  /// Moves to the next line, blank or not. Returns false at the end.
  bool advance_any();
  /// Moves to the next line that is not blank.
  bool advance();
  /// The same, past lines that start with `mark` too.
  bool advance_past(char mark);
  /// Valid until the reader next moves or peeks.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::uint64_t number() const { return number_; }

  /// The unread text: at least `bytes` of it, unless that is all.
  std::string_view peek(std::size_t bytes);
  /// Passes over text that `peek` has shown.
  void skip(std::size_t bytes, std::uint64_t lines);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& compression() const { return compression_; }
  /// As far as the text has been read.
  [[nodiscard]] const std::string& encoding() const { return encoding_; }
  void note_legacy_text() {
    if (encoding_ == "utf-8") encoding_ = "windows-1252";
  }
  /// Lets the limit on decompressed bytes grow with the nodes seen so far.
  void allow_for(std::function<double()> nodes) { nodes_ = std::move(nodes); }

  /// Each throws an `InputError` that names the file and a line.
  [[noreturn]] void fail(const std::string& cause) const { fail_at(number_, cause); }
  [[noreturn]] void fail_at(std::uint64_t line, const std::string& cause) const;

 private:
  void open(const std::function<std::unique_ptr<ByteSource>()>& make);
  bool refill();
  std::size_t find_line_end();

  std::string name_;
  std::function<bool()> cancelled_;
  std::function<double()> nodes_;
  std::string compression_ = "none";
  std::string encoding_ = "utf-8";
  std::unique_ptr<ByteSource> text_;
  const ByteSource* stored_ = nullptr;  // Under `text_`, which owns them.
  const ByteSource* unpacked_ = nullptr;
  std::vector<char> buffer_;
  std::size_t next_ = 0;
  std::size_t filled_ = 0;
  bool ended_ = false;
  std::string_view line_;
  std::uint64_t number_ = 0;
};

}  // namespace nodeveil
