#include "graph/line_reader.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>
#include <utility>

#include "graph/fields.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t block_bytes = std::size_t{1} << 18;

struct Signature {
  std::string_view start;
  const char* advice;
};

constexpr std::array unreadable_signatures{
    Signature{"\xFF\xFE"sv, "UTF-16 text: save it as UTF-8"},
    Signature{"\xFE\xFF"sv, "UTF-16 text: save it as UTF-8"},
    Signature{"BZh91AY"sv, "bzip2 data: decompress it first"},
    Signature{"\xFD\x37zXZ"sv, "xz data: decompress it first"},
    Signature{"\x28\xB5\x2F\xFD"sv, "zstd data: decompress it first"},
    Signature{"PK\x03\x04"sv, "a zip archive or a spreadsheet: extract it, or save it as CSV"},
};

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace

LineReader::LineReader(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path.c_str(), "rbe")) {
  if (!file_) throw InputError(name_ + ": cannot open: " + last_system_error());
  gzbuffer(file_.get(), block_bytes / 2);
  refill();
  check_signature();
}

void LineReader::check_signature() {
  const std::string_view start(buffer_.data(), filled_);
  for (const Signature& signature : unreadable_signatures) {
    if (start.starts_with(signature.start)) throw InputError(name_ + ": is " + signature.advice);
  }
}

/// Moves the unread bytes to the front and appends a block. Returns false at the end of the file.
bool LineReader::refill() {
  filled_ -= next_;
  if (next_ > 0) std::memmove(buffer_.data(), buffer_.data() + next_, filled_);
  next_ = 0;
  buffer_.resize(std::max(buffer_.size(), filled_ + block_bytes));
  const int count = gzread(file_.get(), buffer_.data() + filled_, block_bytes);
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO) throw InputError(name_ + ": cannot read: " + last_system_error());
  if (status == Z_BUF_ERROR) throw InputError(name_ + ": the gzip data is truncated");
  if (status != Z_OK) throw InputError(name_ + ": the gzip data is corrupt");
  filled_ += static_cast<std::size_t>(count);
  return count > 0;
}

/// Returns the length of the line at `next_`, reading on until all of it is in the buffer.
std::size_t LineReader::find_line_end() {
  std::size_t length = 0;
  do {
    const char* start = buffer_.data() + next_;
    for (const std::size_t available = filled_ - next_; length < available; ++length) {
      const auto byte = static_cast<unsigned char>(start[length]);
      if (byte >= ' ' || byte == '\t') continue;
      if (byte == '\n' || byte == '\r') return length;
      fail("binary data, not UTF-8 text (control byte " + std::to_string(byte) + ")");
    }
  } while (refill());
  return length;
}

bool LineReader::advance() {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  while (next_ < filled_ || refill()) {
    if (std::exchange(after_carriage_return_, false) && buffer_[next_] == '\n') {
      ++next_;
      continue;
    }
    ++line_number_;
    const std::size_t length = find_line_end();
    line_ = {buffer_.data() + next_, length};
    next_ += length;
    if (next_ < filled_) after_carriage_return_ = buffer_[next_++] == '\r';
    // Any line may carry the mark, since files get concatenated.
    if (line_.starts_with(byte_order_mark)) line_.remove_prefix(byte_order_mark.size());
    if (!trim(line_).empty()) return true;
  }
  line_ = {};
  return false;
}

void LineReader::fail(const std::string& cause) const {
  throw InputError(name_ + ":" + std::to_string(line_number_) + ": " + cause);
}

}  // namespace nodeveil
