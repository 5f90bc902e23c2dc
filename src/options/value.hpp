#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace nodeveil::options {

/// The numbers that an option takes. The engine checks what depends on other options.
struct Range {
  struct End {
    double number = 0;
    bool included = false;
  };

  [[nodiscard]] Range below(double number) const { return {low, End{number, false}}; }
  [[nodiscard]] Range at_most(double number) const { return {low, End{number, true}}; }
  [[nodiscard]] bool holds(double number) const;
  /// As in "above 0 and below 0.5". Empty if it has no ends.
  [[nodiscard]] std::string in_words() const;

  std::optional<End> low = std::nullopt;
  std::optional<End> high = std::nullopt;
};

inline Range above(double number) { return {Range::End{number, false}}; }
inline Range at_least(double number) { return {Range::End{number, true}}; }

/// An option's text, and the ways to read it. Each throws `OptionError`.
struct Value {
  /// 5% is 0.05.
  [[nodiscard]] double number() const;
  /// In decimal, so that -1 is an error and 010 is ten. 1e6 and 2.5e3 are whole too.
  [[nodiscard]] std::uint64_t whole() const;
  /// What stands between the commas.
  [[nodiscard]] std::vector<std::string> words() const;
  [[nodiscard]] std::vector<double> numbers() const;

  std::string option;
  std::string text;
  Range range = {};
};

}  // namespace nodeveil::options
