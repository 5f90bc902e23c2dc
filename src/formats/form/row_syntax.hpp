#pragma once

#include <vector>

#include "formats/form/form.hpp"
#include "formats/text/fields.hpp"

// What one line of a table says by itself, whatever stands above or below it.
namespace nodeveil {

using Row = std::vector<std::string>;

/// Text copied from a web page is padded with these.
inline constexpr std::string_view no_break_space = "\xC2\xA0";

constexpr bool is_comment_mark(char letter) { return letter == '#' || letter == '%'; }
constexpr bool is_delimiter(char letter) {
  return letter == ',' || letter == ';' || letter == '|' || letter == separator_mark;
}

/// Spreadsheets save an empty row as its separators.
bool is_empty_row(std::string_view line, const TableForm& form);
/// Whether the line's record goes on below it. Between spaces, none does.
bool leaves_quote_open(std::string_view line, char separator, Quoting quoting);
/// The same for a line that starts inside a quoted field.
bool keeps_quote_open(std::string_view line, char separator);
bool is_comment(std::string_view line, const TableForm& form);
/// Whether a comment mark opens several words, as in "#new york,boston". It may be a row or not.
bool opens_marked_phrase(std::string_view line, char separator);

/// Whether the rest of a row is the `{...}` in which networkx writes an edge's attributes.
inline bool is_attributes(std::string_view rest) {
  rest = trim(rest);
  return rest.ends_with('}') && (rest.starts_with("{'") || rest == "{}");
}
std::string_view without_attributes(std::string_view line, char separator);

/// Whatever follows two numbers with a space between them, such as 0,5, separates nothing.
bool starts_with_spaced_numbers(std::string_view line);
/// The letter that splits this line under the form. ' ' stands for any run of spaces and tabs.
char separator_in(std::string_view line, const TableForm& form);
/// The separator that this line would choose as a first row: a delimiter, or else `blanks`.
char own_separator(std::string_view line, Quoting quoting);

/// Whether a tie's value, a number or a truth, makes an edge. Nothing if it is neither.
std::optional<bool> tie_in(std::string_view value);

/// All of a line's fields, empty ones too. It accepts anything.
Row fields_of(std::string_view line, const TableForm& form);
/// How many fields there are up to the last that is not empty.
std::size_t filled_width(const Row& row);

}  // namespace nodeveil
