#include "formats/table_head.hpp"

#include "io/fields.hpp"

namespace nodeveil {
namespace {

constexpr std::size_t most_rows = 4000;
constexpr std::size_t rows_for_separator = 200;

/// Whatever follows two numbers with a space between them, such as 0,5, separates nothing.
bool starts_with_spaced_numbers(std::string_view row) {
  row = trim(row);
  const bool spaced = row.find(' ') < row.find('\t');
  return spaced && whole_number(take_word(row)) && whole_number(take_word(row));
}

bool separates(char separator, std::string_view row) {
  if (starts_with_spaced_numbers(row)) return false;
  bool quoted = false;
  for (const char letter : without_attributes(row, ' ')) {
    if (letter == separator && !quoted) return true;
    if (letter == '"') quoted = !quoted;
  }
  return false;
}

}  // namespace

TableHead::TableHead(LineReader& file) {
  const Head head(file);
  LineReader lines("", head.text);
  while (rows.size() < most_rows && lines.advance()) {
    const std::string_view line = trim(lines.line());
    if (is_empty_row(line)) continue;
    if (lines.number() == 1 && lower_case(line).starts_with("sep=") && lines.line().size() == 5) {
      stated_separator = lines.line().back();
    } else if (!is_comment_mark(line.front())) {
      Line& row = rows.emplace_back(Line{std::string(lines.line()), lines.number()});
      // A quoted field that goes on over lines is part of this row.
      const bool opens = row.text.find(",\"") != std::string::npos ||
                         row.text.find(";\"") != std::string::npos ||
                         row.text.find("\t\"") != std::string::npos || row.text.starts_with('"');
      auto quotes = opens ? std::ranges::count(row.text, '"') : 0;
      for (; quotes % 2 == 1 && lines.advance_any(); row.text.append("\n").append(lines.line()))
        quotes += std::ranges::count(lines.line(), '"');
    } else if (rows.empty()) {
      comments.emplace_back(trim(line.substr(1)));
    }
  }
  is_all = head.is_all && rows.size() < most_rows;
}

char TableHead::shared_separator(std::string_view candidates, char otherwise) const {
  const std::size_t end = std::min(rows.size(), rows_for_separator);
  std::size_t best_count = 0;
  char best = otherwise;
  for (const char separator : candidates) {
    std::size_t first = 0;
    while (first < end && !separates(separator, rows[first].text)) ++first;
    std::size_t count = 0;
    for (std::size_t row = first; row < end; ++row)
      count += separates(separator, rows[row].text) ? 1 : 0;
    // Rows that lack it may be a title, or damaged. But edges above it show that it is no
    // separator.
    const auto is_edge = [](const Line& row) { return starts_with_spaced_numbers(row.text); };
    const bool titled =
        first <= most_title_rows && first <= count &&
        std::none_of(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(first), is_edge);
    if (!titled || 2 * count < end - first || 2 * count <= 3 * best_count) continue;
    best = separator;
    best_count = count;
  }
  return best;
}

}  // namespace nodeveil
