#pragma once

#include <string>

#include "report/fields.hpp"

namespace nodeveil::cli {

/// One aligned line a key.
std::string as_lines(const Json& fields);

/// UTF-8 text with its control characters, and those that reorder text, written as \u escapes.
std::string escaped(std::string_view text);

/// Ends a report with the command to copy.
inline std::string how_to_release(const std::string& command) {
  return std::string("\nTo release this graph, choose an epsilon and run:\n")
             .append(escaped(command)) +
         '\n';
}

/// Writes a command's result to standard output, whole or with an error.
void print_result(const std::string& text);
inline void print_json(const Json& fields) { print_result(json_text(fields) + '\n'); }

}  // namespace nodeveil::cli
