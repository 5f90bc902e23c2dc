#pragma once

#include <functional>
#include <vector>

#include "formats/text/encoding.hpp"

namespace nodeveil {

inline const TextForm plain_text{Compression::none, Encoding::utf_8};
inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// A line without what joining files leaves in it: a byte-order mark, or the end of a DOS file.
std::string_view without_file_marks(std::string_view line);

/// The one place where bytes become text: compression, encodings, byte-order marks and line ends.
class LineReader {
 public:
  /// "-" is standard input. `cancelled` is asked before each block.
  LineReader(const std::string& path, const TextForm& form, std::function<bool()> cancelled = {});
  /// The bytes must outlive the reader.
  LineReader(std::string name, std::string_view bytes, const TextForm& form);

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
  [[nodiscard]] Compression compression() const { return compression_; }
  /// As far as the text has been read.
  [[nodiscard]] Encoding encoding() const {
    return census_->legacy && !census_->utf_8 ? Encoding::windows_1252 : encoding_;
  }

  /// Turns on the limits on size, which grow with the `nodes` seen so far. No release may use them.
  void limit_size(std::function<double()> nodes = [] { return 0.0; }) { nodes_ = std::move(nodes); }
  [[nodiscard]] bool is_limited() const { return nodes_ != nullptr; }
  /// Fails if those limits are on, and a token has this many bytes.
  void check_token(std::size_t bytes) const;

  /// Each throws an `InputError` that names the file and a line.
  [[noreturn]] void fail(const Message& cause) const { fail_at(number_, cause); }
  [[noreturn]] void fail_at(std::uint64_t line, const Message& cause) const;

 private:
  void open(const std::function<std::unique_ptr<ByteSource>()>& make, const TextForm& form);
  bool refill();
  void check_size(std::string_view fresh);
  std::size_t find_line_end();

  std::string name_;
  std::function<bool()> cancelled_;
  std::function<double()> nodes_;
  Compression compression_ = Compression::none;
  Encoding encoding_ = Encoding::utf_8;
  std::shared_ptr<LetterCensus> census_ = std::make_shared<LetterCensus>();
  std::unique_ptr<ByteSource> text_;
  const ByteSource* stored_ = nullptr;  // Under `text_`, which owns them.
  const ByteSource* unpacked_ = nullptr;
  std::vector<char> buffer_;
  std::size_t next_ = 0;
  std::size_t filled_ = 0;
  bool ended_ = false;
  std::size_t token_bytes_ = 0;  // Of the token that the last block ended in.
  std::string_view line_;
  std::uint64_t number_ = 0;
};

}  // namespace nodeveil
