#include "formats/text/fields.hpp"

#include <charconv>
#include <cmath>

#include <algorithm>

namespace nodeveil {

std::optional<double> real_number(std::string_view text) {
  std::string digits(text.starts_with('+') ? text.substr(1) : text);
  std::ranges::replace(digits, ',', '.');
  double value = 0;
  const char* end = digits.data() + digits.size();
  const auto parsed = std::from_chars(digits.data(), end, value);
  if (parsed.ec != std::errc{} || parsed.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<std::string> canonical_number(std::string_view text) {
  const auto take_sign = [](std::string_view& part) {
    const bool minus = part.starts_with('-');
    if (minus || part.starts_with('+')) part.remove_prefix(1);
    return minus;
  };
  const std::string sign = take_sign(text) ? "-" : "";
  std::int64_t power = 0;
  if (const std::size_t mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view exponent = text.substr(mark + 1);
    const bool minus = take_sign(exponent);
    const auto size = whole_number(exponent);
    if (!size || *size > 1000000000) return std::nullopt;
    power = (minus ? -1 : 1) * static_cast<std::int64_t>(*size);
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    power -= static_cast<std::int64_t>(digits.size() - point);
  }
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos)
    return std::nullopt;
  digits.erase(0, digits.find_first_not_of('0'));
  if (digits.empty()) return "0";
  for (; digits.back() == '0'; ++power) digits.pop_back();
  if (power >= 0 && power <= 40)
    return sign + digits + std::string(static_cast<std::size_t>(power), '0');
  return sign + digits + "e" + std::to_string(power);
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& letter : lowered) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lowered;
}

std::string_view FieldCursor::next(std::string& storage) {
  while (!rest_.empty() && is_blank(rest_.front()) && rest_.front() != separator_) {
    rest_.remove_prefix(1);
  }
  if (separator_ == ' ') rest_ = trim(rest_);
  const std::string_view field =
      quotes_ && rest_.starts_with('"') ? take_quoted(storage) : take_plain();
  if (separator_ == ' ' || open_quote_) done_ = rest_.empty();
  return field;
}

std::string_view FieldCursor::take_plain() {
  if (separator_ == ' ') return take_word(rest_);
  const auto end = static_cast<std::size_t>(std::ranges::find(rest_, separator_) - rest_.begin());
  const std::string_view field = trim(rest_.substr(0, end));
  done_ = end == rest_.size();
  rest_.remove_prefix(std::min(end + 1, rest_.size()));
  return field;
}

std::string_view FieldCursor::take_quoted(std::string& storage) {
  std::string_view field;
  for (bool doubled = false;; doubled = true) {  // A doubled quote stands for one.
    const auto close =
        static_cast<std::size_t>(std::find(rest_.begin() + 1, rest_.end(), '"') - rest_.begin());
    if (close == rest_.size()) {
      open_quote_ = true;
      rest_ = {};
      return {};
    }
    field = doubled ? storage.append(rest_.substr(0, close)) : rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    if (!rest_.starts_with('"')) break;
    if (!doubled) storage = field;
  }
  const bool closed_cleanly =
      separator_ == ' ' ? rest_.empty() || is_blank(rest_.front()) : take_plain().empty();
  if (!closed_cleanly) bad_quote_ = true;
  return trim(field);
}

}  // namespace nodeveil
