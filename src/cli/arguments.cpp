#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <cctype>

#include "options/table.hpp"
#include "report/names.hpp"

namespace nodeveil::cli {
namespace {

/// The option that a word such as --ledger, --ledger=FILE, -o or -oFILE names, if any.
const CLI::Option* option_in(const CLI::App& command, const std::string& word) {
  if (!word.starts_with('-')) return nullptr;
  return command.get_option_no_throw(word.substr(0, word.starts_with("--") ? word.find('=') : 2));
}

bool takes_next_word(const CLI::Option& option, const std::string& word) {
  const bool has_value =
      word.starts_with("--") ? word.find('=') < word.size() - 1 : word.size() > 2;
  return option.get_expected_min() > 0 && !has_value;
}

/// Whether or not there is such an option, since a mistyped one must not be lost either.
bool looks_like_an_option(const std::string& word) {
  return word.size() > 2 && word.starts_with("--") &&
         std::isalpha(static_cast<unsigned char>(word[2])) != 0;
}

/// A switch whose answer may be left out takes the next word for it, even if that is FILE.
void refuse_swallowed_file(const CLI::Option& option, const std::string& word,
                           const std::string& next) {
  const bool may_take_next = option.get_expected_min() == 0 && option.get_expected_max() > 0 &&
                             word.find('=') == std::string::npos;
  if (!may_take_next || (next.size() > 1 && next.starts_with('-'))) return;
  const std::string& name = option.get_lnames().front();
  try {
    parse_choice("--" + name, next, answer_names());
  } catch (const InputError& error) {
    throw Refusal::of(error).between(
        {}, ". If that is the file, put it first or write " + flag(name) + "=yes");
  }
}

std::string as_one_list(const options::Option& option, const std::vector<std::string>& texts) {
  std::vector<std::string> items;
  for (const std::string& text : texts) {
    std::ranges::copy_if(options::Value{option.name, text}.words(), std::back_inserter(items),
                         [](const std::string& item) { return !item.empty(); });
  }
  if (items.empty()) throw OptionError(flag(option.name) + " was given an empty list");
  return fmt::format("{}", fmt::join(items, ","));
}

}  // namespace

void refuse_swallowed_options(const CLI::App& app, const std::vector<std::string>& words) {
  const CLI::App* command = &app;
  for (std::size_t at = 0; at + 1 < words.size() && words[at] != "--"; ++at) {
    const auto named = command->get_subcommands(
        [&](const CLI::App* below) { return below->get_name() == words[at]; });
    if (!named.empty()) command = named.front();
    const CLI::Option* option = option_in(*command, words[at]);
    if (option == nullptr) continue;
    refuse_swallowed_file(*option, words[at], words[at + 1]);
    if (!takes_next_word(*option, words[at])) continue;
    const std::string& value = words[++at];
    if (option_in(*command, value) == nullptr && !looks_like_an_option(value)) continue;
    const std::string& name = option->get_lnames().front();
    throw OptionError(flag(name) + " needs a value, but the option " + value +
                      " follows it. If that is the value, write " + flag(name) + "=" + value);
  }
}

options::Texts texts_given(const CLI::App& parsed, options::Command command) {
  using options::Syntax;
  options::Texts given;
  for (const options::Option* option : options_of(command, options::FrontEnd::tool)) {
    const CLI::Option& found = *parsed.get_option("--" + option->name);
    std::vector<std::string> texts = found.results();
    if (texts.empty()) continue;
    const Syntax syntax = option->type.syntax;
    if (syntax == Syntax::list) texts = {as_one_list(*option, texts)};
    if (syntax == Syntax::bare_switch) {
      texts.clear();
      for (const bool is_on : found.as<std::vector<bool>>())
        texts.emplace_back(is_on ? "yes" : "no");
    }
    if (syntax != Syntax::repeatable) {
      texts.erase(std::unique(texts.begin(), texts.end()), texts.end());
      if (texts.size() > 1)
        throw OptionError(flag(option->name) + " was given twice, as '" + texts[0] + "' and as '" +
                          texts[1] + "'");
    }
    given[option->name] = texts;
  }
  return given;
}

}  // namespace nodeveil::cli
