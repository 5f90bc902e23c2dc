#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "nodeveil/error.hpp"

namespace nodeveil {

/// Text in which options stay data, so that each front end can spell them in its own way.
struct Message {
  /// Plain text, or else an option with any value as its text.
  struct Part {
    std::string option;
    std::string text;
  };

  Message() = default;
  Message(std::string text) : parts{{"", std::move(text)}} {}
  Message(const char* text) : Message(std::string(text)) {}

  friend Message operator+(Message left, const Message& right) {
    left.parts.insert(left.parts.end(), right.parts.begin(), right.parts.end());
    return left;
  }

  /// For the tool, as in --two-sided yes.
  [[nodiscard]] std::string with_flags() const {
    std::string all;
    for (const auto& [option, text] : parts) {
      if (!option.empty()) all.append("--").append(option).append(text.empty() ? "" : " ");
      all += text;
    }
    return all;
  }

  /// For a program, as in `two_sided=yes`.
  [[nodiscard]] std::string with_keywords() const {
    std::string all;
    for (const auto& [option, text] : parts) {
      if (!option.empty()) all.append("`").append(keyword(option)).append(text.empty() ? "" : "=");
      all.append(text).append(option.empty() ? "" : "`");
    }
    return all;
  }

  static std::string keyword(std::string option) {
    for (char& letter : option) letter = letter == '-' ? '_' : letter;
    return option;
  }

  std::vector<Part> parts;
};

/// An option in a message, by the tool's name without its dashes.
inline Message flag(std::string option, std::string value = {}) {
  Message message;
  message.parts.push_back({std::move(option), std::move(value)});
  return message;
}

/// An `InputError` with its data. The public class has no room for them, as its layout is fixed.
class Refusal : public InputError {
 public:
  Refusal(ErrorKind kind, Message message)
      : InputError(message.with_keywords()),
        data_(std::make_shared<const Data>(kind, std::move(message))) {}

  /// Any other `InputError` is about the data, and names no option.
  static Refusal of(const InputError& error) {
    const auto* refusal = dynamic_cast<const Refusal*>(&error);
    return refusal != nullptr ? *refusal : Refusal(ErrorKind::data, error.what());
  }

  [[nodiscard]] ErrorKind own_kind() const { return data_->first; }
  [[nodiscard]] const Message& message() const { return data_->second; }
  /// The same refusal, with more said around it.
  [[nodiscard]] Refusal between(const Message& before, const Message& after) const {
    return {own_kind(), before + message() + after};
  }

 private:
  using Data = std::pair<ErrorKind, Message>;
  std::shared_ptr<const Data> data_;  // Copying an exception must not throw.
};

struct OptionError : Refusal {
  explicit OptionError(Message message) : Refusal(ErrorKind::option, std::move(message)) {}
};

}  // namespace nodeveil
