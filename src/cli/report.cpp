#include "cli/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cli/interrupt.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil::cli {
namespace {

std::string plain(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.is_number_float()) {
    const auto number = value.get<double>();
    return number >= 1e5 && number < 1e19 ? fmt::format("{:.0f}", number)
                                          : fmt::format("{:.6g}", number);
  }
  return value.dump();
}

}  // namespace

std::string as_lines(const Json& fields) {
  std::string text;
  for (const auto& field : fields.items()) {
    std::string label = field.key();
    std::replace(label.begin(), label.end(), '_', ' ');
    text += fmt::format("{:<18}{}\n", label, plain(field.value()));
  }
  return text;
}

void print_result(const std::string& text) {
  ignore_interrupts();
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

}  // namespace nodeveil::cli
