#pragma once

#include "options/settings.hpp"
#include "report/words.hpp"

namespace nodeveil::options {

/// An `estimate` command for the user to copy.
class ReleaseCommand {
 public:
  explicit ReleaseCommand(const std::string& file) {
    text_.append(shell_word(file.size() > 1 && file[0] == '-' ? "./" + file : file));
    text_.append(" --epsilon 1");
  }

  ReleaseCommand& add(const std::string& words) {
    text_.append(" ").append(words);
    return *this;
  }

  ReleaseCommand& add(const std::string& option, const std::string& value) {
    return add(option_and_value(option, value));
  }
  /// Adds the option as it was given, if it was.
  ReleaseCommand& repeat(const Settings& settings, const std::string& option) {
    if (!settings.has(option)) return *this;
    for (const std::string& value : settings.given.at(option)) add(option, value);
    return *this;
  }

  ReleaseCommand& repeat_secret_names(const Settings& settings) {
    return repeat(settings, "secret-groups").repeat(settings, "secret-group");
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_ = "nodeveil estimate ";
};

}  // namespace nodeveil::options
