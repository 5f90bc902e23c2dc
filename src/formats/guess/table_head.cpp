#include "formats/guess/table_head.hpp"

#include "formats/form/table_top.hpp"
#include "formats/text/look_ahead.hpp"

namespace nodeveil {
namespace {

constexpr std::size_t most_rows = 4000;
constexpr std::size_t rows_for_separator = 200;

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
  LookAhead ahead(file);
  while (lines.size() < most_rows && ahead.bytes() < head_bytes) {
    is_all = !ahead.advance();
    if (is_all) break;
    std::string& text = lines.emplace_back(Line{ahead.line(), ahead.number()}).text;
    // A quoted field that goes on over lines is part of this row.
    const bool opens = text.find(",\"") != std::string::npos ||
                       text.find(";\"") != std::string::npos ||
                       text.find("\t\"") != std::string::npos || text.starts_with('"');
    auto quotes = opens ? std::ranges::count(text, '"') : 0;
    while (quotes % 2 == 1 && ahead.bytes() < head_bytes && ahead.advance()) {
      quotes += std::ranges::count(ahead.line(), '"');
      text.append("\n").append(ahead.line());
    }
  }
}

std::vector<Row> TableHead::rows(const Form& form) const {
  std::vector<Row> found;
  for (const Line& line : lines) {
    if (line.number <= form.title_lines || is_comment(line.text, form.table)) continue;
    Row row = fields_of(line.text, form.table);
    row.resize(filled_width(row));
    if (!row.empty()) found.push_back(std::move(row));
  }
  return found;
}

char TableHead::shared_separator(std::string_view candidates, char otherwise) const {
  std::vector<Line> rows;
  // Lines that start with a mark have a vote only if there are no others.
  for (const bool marks_are_ids : {false, true}) {
    for (const Line& line : std::span(lines).first(rows.empty() ? lines.size() : 0)) {
      const std::string_view text = trim(line.text);
      const bool comment = is_comment_mark(text.front()) &&
                           (!marks_are_ids || text.find(' ') != std::string_view::npos);
      if (!comment && text.find_first_not_of(" \t,;|\"") != std::string_view::npos)
        rows.push_back(line);
    }
  }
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
