#include "trusted/read/parse/word_rows.hpp"

#include "trusted/read/text/fields.hpp"

namespace nodeveil {
namespace {

/// Removes and returns the plain letters at the front.
std::string_view take_plain_word(std::string_view& rest) {
  static constexpr auto plain = [] {
    std::array<bool, 256> table{};
    for (const char letter : std::string_view("0123456789_.-@:/+"))
      table[static_cast<unsigned char>(letter)] = true;
    for (std::size_t letter = 0; letter < 26; ++letter)
      table['a' + letter] = table['A' + letter] = true;
    return table;
  }();
  std::size_t length = 0;
  while (length < rest.size() && plain[static_cast<unsigned char>(rest[length])]) ++length;
  const std::string_view word(rest.data(), length);
  rest.remove_prefix(length);
  return word;
}

}  // namespace

std::span<const WordRows::Words> WordRows::next() {
  const std::string_view unread = lines_.peek(1);
  std::size_t done = 0;
  std::size_t count = 0;
  for (; count < rows_.size(); ++count) {
    std::string_view rest = unread.substr(done);
    Words& row = rows_[count];
    std::string_view word = row.first = take_plain_word(rest);
    std::size_t fields = 1;
    while (!word.empty() && rest.starts_with(separator_)) {
      rest.remove_prefix(1);
      word = take_plain_word(rest);
      if (++fields == 2) row.second = word;
    }
    const std::size_t line_end = rest.starts_with('\n') ? 1 : (rest.starts_with("\r\n") ? 2 : 0);
    if (word.empty() || line_end == 0 || fields < 2 || fields > most_fields_) break;
    if (row.first.size() <= 8 && whole_number(row.first) && whole_number(row.second)) break;
    row.line = unread.substr(done, unread.size() - rest.size() - done);
    done += row.line.size() + line_end;
  }
  lines_.skip(done, count);
  return {rows_.data(), count};
}

}  // namespace nodeveil
