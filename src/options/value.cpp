#include "options/value.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>

#include "trusted/refusal.hpp"

namespace nodeveil::options {
namespace {

constexpr double per_cent = 100;
constexpr double first_inexact_whole = 0x1p53;
constexpr std::size_t longest_number = 32;

std::string shortest_text(double number) {
  std::array<char, longest_number> text{};
  return {text.data(), std::to_chars(text.data(), &text.back(), number).ptr};
}

template <class Number, class... Format>
std::optional<Number> read_all(std::string_view text, Format... format) {
  Number number = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, number, format...);
  return error == std::errc{} && end == last ? std::optional(number) : std::nullopt;
}

/// Takes what strtod takes, whatever the host program's locale.
std::optional<double> read_real(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  if (text.starts_with('+')) text.remove_prefix(1);
  if (text.starts_with("0x") || text.starts_with("0X"))
    return read_all<double>(text.substr(2), std::chars_format::hex);
  return read_all<double>(text);
}

void require_in_range(const Value& value, double number) {
  if (value.range.holds(number)) return;
  throw OptionError(flag(value.option) + " must be " +
                    (value.range.high ? "" : "a finite number, ") + value.range.in_words());
}

}  // namespace

bool Range::holds(double number) const {
  if (!low) return true;
  const bool clears_low = low->included ? number >= low->number : number > low->number;
  if (!high) return clears_low && std::isfinite(number);
  return clears_low && (high->included ? number <= high->number : number < high->number);
}

std::string Range::in_words() const {
  std::string words;
  if (low) words.append(low->included ? "at least " : "above ").append(shortest_text(low->number));
  if (high && std::isfinite(high->number))
    words.append(high->included ? " and at most " : " and below ")
        .append(shortest_text(high->number));
  return words;
}

double Value::number() const {
  const bool is_percentage = text.ends_with('%');
  const auto read =
      read_real(std::string_view(text).substr(0, text.size() - (is_percentage ? 1 : 0)));
  if (!read) throw OptionError(flag(option) + " takes a number, not '" + text + "'");
  const double result = is_percentage ? *read / per_cent : *read;
  require_in_range(*this, result);
  return result;
}

std::uint64_t Value::whole() const {
  std::optional<std::uint64_t> read = read_all<std::uint64_t>(text);
  if (const double real = read_real(text).value_or(-1);
      !read && real >= 0 && real < first_inexact_whole && real == std::floor(real))
    read = static_cast<std::uint64_t>(real);
  if (!read)
    throw OptionError(flag(option) + " takes a whole number from 0 to 2^64 - 1, not '" + text +
                      "'");
  require_in_range(*this, static_cast<double>(*read));
  return *read;
}

std::vector<std::string> Value::words() const {
  std::vector<std::string> list;
  std::istringstream split(text);
  for (std::string word; std::getline(split, word, ',');) list.push_back(word);
  return list;
}

std::vector<double> Value::numbers() const {
  std::vector<double> list;
  for (const std::string& word : words()) list.push_back(Value{option, word, range}.number());
  return list;
}

}  // namespace nodeveil::options
