#include "formats/form/column_names.hpp"

#include <absl/container/flat_hash_set.h>

namespace nodeveil {
namespace {

using NamePair = std::pair<std::string_view, std::string_view>;

constexpr std::array<NamePair, 15> directions{{{"source", "target"},
                                               {"source", "destination"},
                                               {"source", "dest"},
                                               {"src", "dst"},
                                               {"src", "dest"},
                                               {"src", "tgt"},
                                               {"src", "trg"},
                                               {"from", "to"},
                                               {"start", "end"},
                                               {"origin", "destination"},
                                               {"sender", "receiver"},
                                               {"sender", "recipient"},
                                               {"caller", "callee"},
                                               {"ego", "alter"},
                                               {"head", "tail"}}};
constexpr std::array<std::string_view, 7> nouns{"node", "id",     "nodeid", "vertex",
                                                "user", "userid", "person"};

/// The likeliest first, since a table may hold several.
std::vector<std::pair<std::string, std::string>> known_pairs() {
  std::vector<std::pair<std::string, std::string>> pairs;
  for (const auto& [from, to] : directions) {
    // A bare start and end are more often times.
    if (from != "start") pairs.emplace_back(from, to);
    for (const std::string_view noun : nouns) {
      pairs.emplace_back(std::string(from).append(noun), std::string(to).append(noun));
      pairs.emplace_back(std::string(noun).append(from), std::string(noun).append(to));
    }
  }
  for (const std::string_view noun : nouns) {
    for (const auto& [first, second] : {NamePair{"1", "2"}, NamePair{"a", "b"}}) {
      pairs.emplace_back(std::string(noun).append(first), std::string(noun).append(second));
    }
  }
  return pairs;
}

bool joins_words(char letter) {
  return letter == ' ' || letter == '_' || letter == '-' || letter == '.' || letter == ':' ||
         is_comment_mark(letter);
}

/// A quick test, since it may be asked of every row. Known names are short, with one digit at most.
bool may_name_an_end(std::string_view name) {
  static const auto known = [] {
    absl::flat_hash_set<std::string> names;
    for (const auto& [from, to] : known_pairs()) names.insert({from, to});
    return names;
  }();
  const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
  std::size_t length = 0;
  for (int digits = 0; length < name.size() && name[length] != '('; ++length) {
    if (length == 32 || (is_digit(name[length]) && ++digits > 1)) return false;
  }
  return known.contains(plain_name(name.substr(0, length)));
}

}  // namespace

std::string listed_columns(const Row& header) {
  std::string text = "Its columns are";
  for (std::size_t column = 0; column < std::min<std::size_t>(header.size(), 30); ++column)
    text += (column == 0 ? " " : ", ") + excerpt(header[column]);
  return text + (header.size() > 30 ? " and more" : "");
}

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name.starts_with(':') ? name.substr(0, name.find('(')) : name);
  std::erase_if(plain, joins_words);
  return plain;
}

std::optional<Columns> named_ends(const Row& header, bool quoted) {
  static const auto pairs = known_pairs();
  if (header.size() < 2 || (whole_number(header[0]) && whole_number(header[1])))
    return std::nullopt;
  Row names;
  for (const std::string& name : header) names.push_back(plain_name(name));
  const auto column_of = [](const Row& row, const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(row, name) - row.begin());
  };
  for (const auto& [from, to] : pairs) {
    const Columns ends{column_of(names, from), column_of(names, to)};
    if (ends[0] < names.size() && ends[1] < names.size()) return ends;
  }
  // R numbers the columns of a matrix. Any more of them leave the ends in doubt.
  const std::size_t first = header[0].empty() ? 1 : 0;
  if (quoted && header.size() == first + 2 && header[first] == "V1" && header[first + 1] == "V2")
    return Columns{first, first + 1};
  return std::nullopt;
}

bool name_the_ends(std::string_view first, std::string_view second, bool quoted) {
  return ((quoted && first == "V1") || may_name_an_end(first)) &&
         named_ends({std::string(first), std::string(second)}, quoted);
}

}  // namespace nodeveil
