#include "formats/text/look_ahead.hpp"
#include "formats/text/limits.hpp"

namespace nodeveil {

bool LookAhead::advance() {
  if (cut_short_) return false;
  const auto ends_line = [](char letter) {
    return letter == '\n' || letter == '\r' || letter == 0;
  };
  do {
    std::string_view unread;
    std::size_t length = 0;
    for (std::size_t wanted = 256;; wanted = 2 * unread.size()) {
      unread = lines_.peek(next_ + wanted).substr(next_);
      while (length < unread.size() && !ends_line(unread[length])) ++length;
      if (length + 1 < unread.size() || unread.size() < wanted) break;
      if (lines_.is_limited() && length > 2 * max_token_bytes) {
        line_ = unread.substr(0, length);
        ++number_;
        cut_short_ = true;
        return true;
      }
    }
    if (unread.empty() || (length < unread.size() && unread[length] == 0)) return false;
    line_ = without_file_marks(unread.substr(0, length));
    next_ += std::min(unread.size(), length + (unread.substr(length).starts_with("\r\n") ? 2 : 1));
    ++number_;
  } while (trim(line_).empty());
  return true;
}

}  // namespace nodeveil
