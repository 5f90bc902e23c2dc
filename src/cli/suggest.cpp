#include "cli/suggest.hpp"

#include <algorithm>
#include <numeric>

namespace nodeveil::cli {
namespace {

std::size_t edit_distance(const std::string& left, const std::string& right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : left) {
    std::size_t diagonal = row[0]++;
    for (std::size_t at = 1; at < row.size(); ++at) {
      const std::size_t changed = diagonal + (letter == right[at - 1] ? 0 : 1);
      diagonal = row[at];
      row[at] = std::min({changed, row[at] + 1, row[at - 1] + 1});
    }
  }
  return row.back();
}

std::string unknown(const std::string& kind, const std::string& word,
                    const std::vector<std::string>& known) {
  const auto distance = [&](const std::string& name) {
    return word.size() > 3 && name.starts_with(word) ? 1 : edit_distance(word, name);
  };
  const std::string nearest = std::ranges::min(known, {}, distance);
  return "there is no " + kind + " '" + word + "'" +
         (distance(nearest) <= 1 + word.size() / 4 ? ". Did you mean " + nearest + "?" : "");
}

}  // namespace

std::string unknown_word(const CLI::App& app, const std::vector<std::string>& words) {
  const CLI::App* command = &app;
  for (const std::string& word : words) {
    if (word == "--") break;
    std::vector<std::string> known;
    if (word.starts_with("--")) {
      for (const CLI::Option* option : command->get_options()) {
        for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
      }
      const std::string name = word.substr(0, word.find('='));
      if (std::ranges::count(known, name) == 0) return unknown("option", name, known);
    } else if (const auto below = command->get_subcommands({});
               !below.empty() && !word.starts_with('-')) {
      for (const CLI::App* one : below) known.push_back(one->get_name());
      if (std::ranges::count(known, word) == 0) return unknown("command", word, known);
      command = command->get_subcommand(word);
    }
  }
  return {};
}

}  // namespace nodeveil::cli
