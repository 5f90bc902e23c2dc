#pragma once

#include <string>
#include <string_view>

// Ids are compared as bytes, so no guess at an encoding can merge two. These serve to show them.
namespace nodeveil {

bool is_utf8(std::string_view text);

/// Takes the bytes that are not UTF-8 as Windows-1252, or with `all_legacy`, every byte.
std::string to_utf8(std::string_view text, bool all_legacy = false);

/// In UTF-8, with its control characters replaced.
std::string printable(std::string_view text);

/// The start of an option's value or a header's word, in quotes, for a message. Never an id.
std::string excerpt(std::string_view token);

}  // namespace nodeveil
