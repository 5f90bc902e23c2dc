#include "trusted/release/decimal.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace nodeveil {

std::string decimal_text(double value) {
  std::array<char, 400> text{};
  return {text.data(),
          std::to_chars(text.data(), &text.back(), value, std::chars_format::fixed).ptr};
}

std::optional<mpq_class> decimal_value(const std::string& text) {
  std::string digits = text;
  const std::size_t point = text.find('.');
  if (point != std::string::npos) digits.erase(point, 1);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos)
    return std::nullopt;
  mpq_class value(mpz_class(digits, 10), 1);
  mpz_ui_pow_ui(value.get_den_mpz_t(), 10, point == std::string::npos ? 0 : digits.size() - point);
  value.canonicalize();
  return value;
}

double at_most_its_decimal(double epsilon) {
  const double below = std::nextafter(epsilon, 0);
  return below > 0 && mpq_class(epsilon) > decimal_value(decimal_text(epsilon)).value_or(0)
             ? below
             : epsilon;
}

}  // namespace nodeveil
