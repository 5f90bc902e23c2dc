#include "cli/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cli/interrupt.hpp"
#include "trusted/refusal.hpp"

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

std::string escaped(std::string_view text) {
  std::string shown;
  const char* end = text.data() + text.size();
  for (const char* at = text.data(); at != end;) {
    const char* start = at;
    const auto code = boost::locale::utf::utf_traits<char>::decode(at, end);
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    shown += control || reorders ? fmt::format("\\u{:04x}", code) : std::string(start, at);
  }
  return shown;
}

void print_result(const std::string& text) {
  ignore_interrupts();
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw Refusal(ErrorKind::file,
                  "cannot write to standard output: " + std::generic_category().message(errno));
  }
}

}  // namespace nodeveil::cli
