#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "trusted/refusal.hpp"

namespace nodeveil {

/// All that the strict reader is told about a file.
struct StrictForm {
  char separator = ',';  ///< Any byte but a quote, CR or LF.
  /// Each is a number from 1, or else the exact name in the header.
  std::array<std::string, 2> columns{"1", "2"};
};

/// Two columns of a file of RFC 4180 records, the first of which is the header. A byte-order mark
/// at offset 0 and blank lines are passed over, and a line ends with LF or CRLF.
///
/// A record ends at an LF with an even number of quotes before it. Each record has an even number
/// of its own, so the split of one never depends on another. No error shows a field below the
/// header.
class Records {
 public:
  struct Pair {
    std::string_view first;
    std::string_view second;
    std::uint64_t line = 0;
  };
  /// Ids are looked up a batch at a time, so that their cache misses overlap.
  static constexpr std::size_t batch_size = 32;
  /// Fills some of a buffer, and returns how much. It returns 0 only at the end.
  using Source = std::function<std::size_t(std::span<char>)>;

  /// Reads the header. `name` is for messages.
  Records(std::string name, Source source, const StrictForm& form);

  /// The next few records, or none at the end. They are valid until the next call.
  std::span<const Pair> next();

  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  /// From 0.
  [[nodiscard]] std::array<std::size_t, 2> columns() const { return columns_; }
  [[noreturn]] void fail(std::uint64_t line, const Message& cause) const;

 private:
  void read_header();
  [[nodiscard]] std::size_t find_column(const std::string& wanted) const;
  void read_whole_records();
  bool skip_blank_lines();
  template <class Take>
  std::size_t split_record(const Take& take);
  std::string_view take_quoted(char*& at);
  [[noreturn]] void fail_syntax(const char* cause) const;

  std::string name_;
  Source source_;
  char separator_;
  std::vector<std::string> header_;
  std::array<std::size_t, 2> columns_{};
  // The text from `next_` to `whole_` is whole records. The start of one more follows, to
  // `filled_`.
  std::vector<char> buffer_;
  std::size_t next_ = 0;
  std::size_t whole_ = 0;
  std::size_t filled_ = 0;
  bool ended_ = false;
  std::uint64_t line_ = 1;
  std::array<Pair, batch_size> pairs_;
};

}  // namespace nodeveil
