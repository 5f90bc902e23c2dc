#pragma once

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <iterator>
#include <string>
#include <string_view>

namespace nodeveil {

/// For a message: control characters, and bytes that are not UTF-8, become U+FFFD.
inline std::string printable(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::string shown;
  const char* end = text.data() + text.size();
  for (const char* at = text.data(); at != end;) {
    const char* start = at;
    const utf::code_point code = utf::utf_traits<char>::decode(at, end);
    const bool valid = utf::is_valid_codepoint(code);
    if (!valid) at = start + 1;
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    utf::utf_traits<char>::encode(valid && !control ? code : 0xFFFD, std::back_inserter(shown));
  }
  return shown;
}

/// The start of a public word, in quotes, for a message. It never cuts a letter.
inline std::string excerpt(std::string_view word) {
  constexpr std::size_t shown_bytes = 40;
  std::size_t length = std::min(word.size(), shown_bytes);
  while (length < std::min(word.size(), shown_bytes + 3) && (word[length] & 0xC0) == 0x80) ++length;
  return std::string("'").append(printable(word.substr(0, length))) +
         (length < word.size() ? "...'" : "'");
}

}  // namespace nodeveil
