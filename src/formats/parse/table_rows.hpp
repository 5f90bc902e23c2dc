#pragma once

#include "formats/form/row_syntax.hpp"
#include "formats/text/line_reader.hpp"

namespace nodeveil {

/// Splits the reader's current row into fields. A quoted field may go on over later lines.
class RowSplitter {
 public:
  RowSplitter(LineReader& lines, const TableForm& form)
      : lines_(lines),
        form_(form),
        fields_(std::ranges::max(form.used_columns()) + 1),
        storage_(fields_.size() + 1) {}

  /// The fields up to the last that the form uses, which are empty past the row's end, and valid
  /// until the reader moves. `separator` is the row's own.
  const std::vector<std::string_view>& split(char separator);

  // Of the last row, without networkx's attributes.
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t filled_width() const { return filled_width_; }

 private:
  /// Returns whether the row is whole.
  bool split_text(std::string_view row, char separator);
  void join_next_lines(std::string_view row, char separator);
  [[noreturn]] void refuse(const Message& cause, char separator) const;

  LineReader& lines_;
  TableForm form_;
  std::vector<std::string_view> fields_;
  std::vector<std::string> storage_;
  std::string joined_;
  std::uint64_t first_line_ = 0;
  std::size_t count_ = 0;
  std::size_t filled_width_ = 0;
  bool open_after_ends_ = false;
};

}  // namespace nodeveil
