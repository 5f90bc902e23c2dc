#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "trusted/printable.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {

/// One way to spell an option's value. Later names for the same value are aliases.
template <class Value>
struct Choice {
  std::string_view name;
  Value value;
};

template <class Value, std::size_t count>
std::string name_of(const std::array<Choice<Value>, count>& choices, Value value) {
  return std::string(std::ranges::find(choices, value, &Choice<Value>::value)->name);
}

/// Throws an `InputError` that lists the names.
template <class Value, std::size_t count>
Value chosen(const std::array<Choice<Value>, count>& choices, const Message& option,
             std::string_view name) {
  std::string names;
  for (const Choice<Value>& choice : choices) {
    if (choice.name == name) return choice.value;
    if (choice.name == name_of(choices, choice.value))
      names.append(names.empty() ? "" : "|").append(choice.name);
  }
  throw OptionError(option + " takes " + names + ", not " + excerpt(name));
}

}  // namespace nodeveil
