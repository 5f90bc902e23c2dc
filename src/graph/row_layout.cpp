#include "graph/row_layout.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "graph/fields.hpp"

namespace nodeveil {
namespace {

using NamePair = std::pair<std::string_view, std::string_view>;

// In lower case, without spaces, underscores, hyphens or dots.
constexpr std::array<NamePair, 18> end_names{{
    {"source", "target"},
    {"source", "destination"},
    {"source", "dest"},
    {"src", "dst"},
    {"src", "dest"},
    {"from", "to"},
    {"node1", "node2"},
    {"nodea", "nodeb"},
    {"id1", "id2"},
    {"fromnodeid", "tonodeid"},
    {"fromnode", "tonode"},
    {"fromid", "toid"},
    {"sourceid", "targetid"},
    {"user1", "user2"},
    {"vertex1", "vertex2"},
    {"sender", "receiver"},
    {"sender", "recipient"},
    {"head", "tail"},
}};

char detect_separator(std::string_view row) {
  row = trim(row);
  std::string_view rest = row;
  const bool two_numbers = whole_number(take_word(rest)) && whole_number(take_word(rest));
  if (two_numbers && row.find(' ') < row.find('\t')) return ' ';

  // The strongest separator outside quotes, up to any networkx attribute dictionary.
  std::string seen;
  bool quoted = false;
  for (const char letter : row.substr(0, row.find(" {"))) {
    if (letter == '"') quoted = !quoted;
    if (!quoted) seen += letter;
  }
  for (const char separator : {'\t', ';', ','}) {
    if (seen.find(separator) != std::string::npos) return separator;
  }
  return ' ';
}

std::vector<std::string> column_names(std::string_view row, char separator) {
  std::vector<std::string> names;
  std::string storage;
  for (FieldCursor cursor(row, separator); !cursor.done();) {
    std::string name = lower_case(cursor.next(storage));
    std::erase_if(name, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace

RowLayout detect_layout(std::string_view first_row) {
  RowLayout layout{.separator = detect_separator(first_row)};
  const std::vector<std::string> names = column_names(first_row, layout.separator);
  const auto column_of = [&](std::string_view name) {
    return static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
  };
  for (const auto& [from, to] : end_names) {
    if (std::max(column_of(from), column_of(to)) < names.size()) {
      return {layout.separator, column_of(from), column_of(to), true};
    }
  }
  return layout;
}

}  // namespace nodeveil
