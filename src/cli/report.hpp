#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace nodeveil::cli {

using Json = nlohmann::ordered_json;

/// One aligned line a key.
std::string as_lines(const Json& fields);

/// Writes a command's result to standard output, whole or with an error.
void print_result(const std::string& text);
/// A name that is not UTF-8 gets replacement characters.
inline void print_json(const Json& fields) {
  print_result(fields.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n');
}

}  // namespace nodeveil::cli
