#pragma once

#include <gmpxx.h>

#include <optional>
#include <string>

// People give epsilon in decimal, and add it up that way. The double nearest to 0.1 is a little
// more.
namespace nodeveil {

/// The shortest decimal that reads back as this positive, finite number, with no exponent.
std::string decimal_text(double value);
/// The value of digits with at most one point.
std::optional<mpq_class> decimal_value(const std::string& text);

/// The largest double that is no more than the decimal. It is what a release spends.
double at_most_its_decimal(double epsilon);

}  // namespace nodeveil
