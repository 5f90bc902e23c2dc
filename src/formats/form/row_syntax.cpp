#include "formats/form/row_syntax.hpp"
#include "formats/text/limits.hpp"
#include "report/words.hpp"

namespace nodeveil {
namespace {

Row split_at(std::string_view line, char separator, Quoting quoting, std::size_t width = 2) {
  Row row;
  std::string storage;
  for (FieldCursor cursor(line, separator, quoting != Quoting::none);
       !cursor.done() && row.size() <= max_columns &&
       !(row.size() >= width && is_attributes(cursor.rest()));)
    row.emplace_back(cursor.next(storage));
  return row;
}

/// Tabs that leave one of the first two fields empty, with more after them, indent or align.
bool tabs_only_align(std::string_view line, Quoting quoting) {
  const std::size_t tab = line.find('\t');
  const std::string_view second = line.substr(tab + 1, line.find('\t', tab + 1) - tab - 1);
  return (trim(line.substr(0, tab)).empty() || trim(second).empty()) &&
         filled_width(split_at(line, '\t', quoting)) > 2;
}

}  // namespace

bool is_empty_row(std::string_view line, const TableForm& form) {
  bool quoted = false;
  char last = 0;
  for (const char letter : line) {
    if (letter == '"' && form.quoting != Quoting::none) {
      if (!quoted && last == '"') return false;  // A doubled quote stands for one.
      quoted = !quoted;
    } else if (!is_blank(letter) && (quoted || letter != form.separator)) {
      return false;
    }
    last = letter;
  }
  return !quoted;
}

bool leaves_quote_open(std::string_view line, char separator, Quoting quoting) {
  if (separator == ' ' || quoting == Quoting::none || line.find('"') == std::string_view::npos)
    return false;
  std::string storage;
  FieldCursor cursor(line, separator);
  while (!cursor.done()) cursor.next(storage);
  return cursor.open_quote();
}

bool keeps_quote_open(std::string_view line, char separator) {
  return leaves_quote_open(std::string("\"").append(line), separator, Quoting::usual);
}

bool is_comment(std::string_view line, const TableForm& form) {
  const std::string_view text = trim(line);
  if (text.empty() || !is_comment_mark(text.front())) return false;
  switch (form.comments) {
    case Comments::none:
      return false;
    case Comments::hash:
      return text.front() == '#';
    case Comments::percent:
      return text.front() == '%';
    case Comments::both:
      return true;
    case Comments::prose:
      break;
  }
  return text.size() == 1 || is_blank(text[1]) || separator_in(line, form) == ' ' ||
         (fields_of(line, form).size() < form.width() &&
          !leaves_quote_open(line, separator_in(line, form), form.quoting));
}

bool opens_marked_phrase(std::string_view line, char separator) {
  line = trim(line);
  return !line.empty() && is_comment_mark(line.front()) &&
         trim(line.substr(0, line.find(separator))).find(' ') != std::string_view::npos;
}

std::string_view without_attributes(std::string_view line, char separator) {
  if (!trim(line).ends_with('}')) return line;
  const std::string before(1, separator);
  return line.substr(0, std::min(line.find(before + "{'"), line.find(before + "{}")));
}

bool starts_with_spaced_numbers(std::string_view line) {
  line = trim(line);
  if (line.empty() || line.front() > '9' || line.front() < '0') return false;
  const bool spaced = line.find(' ') < line.find('\t');
  return spaced && whole_number(take_word(line)) && whole_number(take_word(line));
}

char separator_in(std::string_view line, const TableForm& form) {
  if (form.separator != '\t' && form.separator != blanks) return form.separator;
  // A row of nominations may be one name alone, with its spaces.
  if (form.separator == '\t' && (form.quoting == Quoting::multiline || !form.more_targets.empty()))
    return '\t';
  // Files of numbers may mix tabs and spaces.
  if (line.find('\t') == std::string_view::npos) return ' ';
  if (form.separator == '\t') return '\t';
  const bool aligned = form.width() == 2 && tabs_only_align(line, form.quoting);
  return aligned || starts_with_spaced_numbers(line) ? ' ' : '\t';
}

char own_separator(std::string_view line, Quoting quoting) {
  char first = blanks;
  bool quoted = false;
  for (const char letter : without_attributes(line, ' ')) {
    if (letter == '"' && quoting != Quoting::none) quoted = !quoted;
    if (quoted) continue;
    if (letter == '\t') return blanks;
    if (first == blanks && is_delimiter(letter)) first = letter;
  }
  return first != blanks && starts_with_spaced_numbers(line) ? blanks : first;
}

std::optional<bool> tie_in(std::string_view value) {
  if (value.empty()) return false;
  if (const auto number = real_number(value)) return *number != 0;
  const std::string word = lower_case(value);
  if (word.find(' ') != std::string::npos) return std::nullopt;
  if (is_listed(" true t yes y ", word)) return true;
  return is_listed(" false f no n ", word) ? std::optional(false) : std::nullopt;
}

Row fields_of(std::string_view line, const TableForm& form) {
  return split_at(line, separator_in(line, form), form.quoting, form.width());
}

std::size_t filled_width(const Row& row) {
  std::size_t width = row.size();
  while (width > 0 && row[width - 1].empty()) --width;
  return width;
}

}  // namespace nodeveil
