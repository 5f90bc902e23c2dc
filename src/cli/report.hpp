#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace nodeveil::cli {

using Json = nlohmann::ordered_json;

/// One aligned line a key.
std::string as_lines(const Json& fields);

/// UTF-8 text with its control characters, and those that reorder text, written as \u escapes.
std::string escaped(std::string_view text);

/// Writes a command's result to standard output, whole or with an error.
void print_result(const std::string& text);
/// In ASCII, so that no name can act on a terminal.
inline void print_json(const Json& fields) {
  print_result(fields.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n');
}

}  // namespace nodeveil::cli
