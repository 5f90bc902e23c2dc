#include "formats/table_layout.hpp"
#include "io/fields.hpp"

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

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char letter) {
    return std::string_view(" _-.:#%").find(letter) != std::string_view::npos;
  });
  return plain;
}

std::optional<Columns> named_ends(const Row& header) {
  static const auto pairs = known_pairs();
  Row names;
  for (const std::string& name : header) names.push_back(plain_name(name));
  const auto column_of = [&](const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  };
  for (const auto& [from, to] : pairs) {
    if (column_of(from) < names.size() && column_of(to) < names.size())
      return Columns{column_of(from), column_of(to)};
  }
  return std::nullopt;
}

}  // namespace nodeveil
