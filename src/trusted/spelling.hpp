#pragma once

#include <algorithm>
#include <string>
#include <string_view>

// The source writes an option in a message as the tool's flag, --two-sided yes. A program gets it
// as a keyword, `two_sided=yes`, and the tool turns that back.
namespace nodeveil {

inline bool is_listed(std::string_view words, std::string_view word) {
  return !word.empty() &&
         words.find(std::string(1, ' ').append(word).append(" ")) != std::string_view::npos;
}

inline bool is_option_name(std::string_view name) {
  return is_listed(
      " accuracy algorithm attack blocks budget cap columns comment compression confidence "
      "constants "
      "corruption degree device discount edges encoding epsilon exponent format gap group-columns "
      "group-header group-separator groups header hub-degree insecure-seed ledger level literal "
      "matrix "
      "missing model nodes numeric-ids quote ratio secret-groups seed separator sigma skip solver "
      "spread "
      "target-error threads time-limit tolerance two-sided ",
      name);
}

inline bool is_option_value(std::string_view word) {
  return is_listed(
             " yes no file secret none both multiline any inhomogeneous erdos-renyi paper factors "
             "cuda "
             "hubs pajek edge-list adjacency-list N A,B ID,GROUP ",
             word) ||
         (!word.empty() && word.find_first_not_of("0123456789,") == std::string_view::npos);
}

inline std::string with_keywords(std::string text) {
  for (std::size_t at = text.find("--"); at != std::string::npos; at = text.find("--", at + 1)) {
    std::size_t end =
        std::min(text.find_first_not_of("abcdefghijklmnopqrstuvwxyz-", at), text.size());
    std::string keyword = text.substr(at + 2, end - at - 2);
    if ((at > 0 && text[at - 1] != ' ' && text[at - 1] != '(') || !is_option_name(keyword))
      continue;
    std::ranges::replace(keyword, '-', '_');
    if (end < text.size() && text[end] == ' ') {
      std::string value = text.substr(end + 1, text.find_first_of(" .;:)", end + 1) - end - 1);
      if (value.ends_with(',')) value.pop_back();
      if (is_option_value(value)) {
        keyword += "=" + value;
        end += 1 + value.size();
      }
    }
    text.replace(at, end - at, "`" + keyword + "`");
  }
  return text;
}

inline std::string with_flags(std::string text) {
  for (std::size_t at = text.find('`'); at != std::string::npos; at = text.find('`', at + 1)) {
    const std::size_t end = text.find('`', at + 1);
    if (end == std::string::npos) break;
    std::string flag = text.substr(at + 1, end - at - 1);
    std::ranges::replace(flag, '_', '-');
    if (!is_option_name(flag.substr(0, flag.find('=')))) continue;
    std::ranges::replace(flag, '=', ' ');
    text.replace(at, end + 1 - at, "--" + flag);
  }
  return text;
}

inline bool names_an_option(const std::string& message) { return with_flags(message) != message; }

/// As one word of a shell command.
inline std::string shell_word(const std::string& text) {
  constexpr std::string_view safe =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@";
  if (!text.empty() && text.find_first_not_of(safe) == std::string::npos) return text;
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? "'\\''" : std::string{letter};
  return quoted + "'";
}

}  // namespace nodeveil
