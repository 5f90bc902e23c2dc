#include "options/given.hpp"

#include <algorithm>

namespace nodeveil::options {
namespace {

void keep_value(Settings& settings, const Option& option, const std::string& text, Range range) {
  try {
    option.type.keep(settings, {option.name, text, range});
  } catch (const InputError& error) {
    // `ReadOptions` names its parts as the graph's, even when they are the roster's.
    Message message = Refusal::of(error).message();
    for (Message::Part& part : message.parts) {
      if (option.name == "group-" + part.option) part.option = option.name;
    }
    throw Refusal(error.kind(), message);
  }
}

/// With `any_value`, an option that is needed has only to be set.
void check_rule(const Texts& given, const Option& option, const Rule& rule, FrontEnd front_end,
                bool any_value) {
  if (!given.contains(option.name)) {
    if (rule.kind == Rule::Kind::required) throw OptionError(flag(option.name) + " is required");
    return;
  }
  const std::string& name = rule.other_in(front_end);
  const auto other = given.find(name);
  if (rule.kind == Rule::Kind::excludes && other != given.end())
    throw OptionError(flag(option.name) + " excludes " + flag(name));
  const bool is_met = other != given.end() &&
                      (any_value || rule.value.empty() || other->second.back() == rule.value);
  if (rule.kind == Rule::Kind::needs && !is_met)
    throw OptionError(flag(option.name) + " needs " + flag(name, rule.value));
}

}  // namespace

Settings settings_of(const Texts& given, Command command, FrontEnd front_end) {
  Settings settings;
  for (const Option* option : options_of(command, front_end)) {
    const auto found = given.find(option->name);
    if (found == given.end()) continue;
    settings.given.insert(*found);
    for (const std::string& text : found->second)
      keep_value(settings, *option, text, option->type.range);
  }
  return settings;
}

void check_rules(const Texts& given, Command command, FrontEnd front_end) {
  const std::vector<const Option*> taken = options_of(command, front_end);
  for (const auto& entry : given) {
    if (std::ranges::count(taken, entry.first, &Option::name) == 0)
      throw OptionError("this command takes no " + flag(entry.first));
  }
  for (const Option* option : taken) {
    for (const Rule& rule : option->rules) check_rule(given, *option, rule, front_end, false);
  }
}

void check_shared_rules(const Texts& given, Command command) {
  for (const Option* option : options_of(command, FrontEnd::library)) {
    for (const Rule& rule : option->rules) {
      if (rule.kind != Rule::Kind::excludes)
        check_rule(given, *option, rule, FrontEnd::library, true);
    }
  }
}

void set_shared(Texts& given, const std::string& name, const std::string& text) {
  std::exception_ptr first_refusal;
  for (const Option& option : all_options()) {
    if (option.name != name || option.takers.library == Command::none) continue;
    try {
      Settings trial;
      keep_value(trial, option, text,
                 option.has_rule(Rule::Kind::checked_when_set) ? option.type.range : Range{});
    } catch (const InputError&) {
      if (!first_refusal) first_refusal = std::current_exception();
      continue;
    }
    if (option.type.syntax != Syntax::repeatable) given.erase(name);
    given[name].push_back(text);
    return;
  }
  if (first_refusal) std::rethrow_exception(first_refusal);
  throw OptionError("there is no option '" + name + "'");
}

}  // namespace nodeveil::options
