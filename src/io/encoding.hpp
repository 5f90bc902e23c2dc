#pragma once

#include <string>
#include <string_view>

// Ids are compared as bytes, so no guess at an encoding can merge two. These serve to show them.
namespace nodeveil {

bool is_utf8(std::string_view text);

/// Takes the bytes that are not UTF-8 as Windows-1252, or with `all_legacy`, every byte.
std::string to_utf8(std::string_view text, bool all_legacy = false);

/// The start of a token, in quotes and safe for a terminal, for a message.
std::string excerpt(std::string_view token);

}  // namespace nodeveil
