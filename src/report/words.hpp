#pragma once

#include <string>
#include <string_view>

namespace nodeveil {

/// `words` has a space before and after each.
inline bool is_listed(std::string_view words, std::string_view word) {
  return !word.empty() &&
         words.find(std::string(1, ' ').append(word).append(" ")) != std::string_view::npos;
}

/// As one word of a shell command.
inline std::string shell_word(const std::string& text) {
  constexpr std::string_view safe =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@";
  if (!text.empty() && text.find_first_not_of(safe) == std::string::npos) return text;
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? "'\\''" : std::string{letter};
  return quoted + "'";
}

/// As words of a shell command. After a space, a value that starts with a dash could be taken for
/// an option.
inline std::string option_and_value(const std::string& option, const std::string& value) {
  return "--" + option + (value.size() > 1 && value[0] == '-' ? "=" : " ") + shell_word(value);
}

}  // namespace nodeveil
