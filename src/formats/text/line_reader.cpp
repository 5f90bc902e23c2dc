#include "formats/text/line_reader.hpp"

#include <algorithm>
#include <cstring>

#include "formats/text/encoding.hpp"
#include "formats/text/fields.hpp"
#include "formats/text/limits.hpp"
#include "formats/text/long_separator.hpp"
#include "formats/text/marks.hpp"

namespace nodeveil {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 17;

/// Whether any of eight bytes is under 14, as line ends and the null byte are.
bool has_control_letter(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return ((word - 0x0E0E0E0E0E0E0E0E) & ~word & 0x8080808080808080) != 0;
}

}  // namespace

std::string_view without_file_marks(std::string_view line) {
  while (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  return line == "\x1A" ? std::string_view() : line;
}

LineReader::LineReader(const std::string& path, const TextForm& form,
                       std::function<bool()> cancelled)
    : name_(path == "-" ? "standard input" : path), cancelled_(std::move(cancelled)) {
  open([&] { return open_file(path); }, form);
}

LineReader::LineReader(std::string name, std::string_view bytes, const TextForm& form)
    : name_(std::move(name)) {
  open([&] { return open_memory(bytes); }, form);
}

void LineReader::open(const std::function<std::unique_ptr<ByteSource>()>& make,
                      const TextForm& form) {
  try {
    text_ = make();
    stored_ = text_.get();
    compression_ = form.compression.value_or(compression_by_mark(text_->start(8)));
    text_ = decompressed(std::move(text_), compression_);
    unpacked_ = text_.get();
    const std::string_view start = form.encoding ? "" : text_->start(mark_bytes);
    if (const char* kind = binary_kind_by_mark(start)) fail_at(0, std::string("is ") + kind);
    encoding_ = form.encoding.value_or(encoding_by_mark(start));
    text_ = decoded(std::move(text_), encoding_, census_);
    if (!form.separator.empty()) text_ = with_marked_separator(std::move(text_), form.separator);
  } catch (const SourceError& error) {
    throw error.between(printable(name_) + ": ", {});
  }
  if (peek(byte_order_mark.size()).starts_with(byte_order_mark)) skip(byte_order_mark.size(), 0);
}

void LineReader::check_token(std::size_t bytes) const {
  if (nodes_ && bytes > max_token_bytes) fail("a token is longer than the limit of 16 MiB");
}

/// Moves the unread bytes to the front and appends some. Returns false at the end of the file.
bool LineReader::refill() {
  if (ended_) return false;
  if (cancelled_ && cancelled_()) throw Cancelled();
  filled_ -= next_;
  if (next_ > 0) std::memmove(buffer_.data(), buffer_.data() + next_, filled_);
  next_ = 0;
  // Blocks start small, since most files are.
  const std::size_t block = std::clamp<std::size_t>(text_->delivered(), 256, block_bytes);
  buffer_.resize(std::max(buffer_.size(), filled_ + block));
  try {
    const std::size_t count = text_->read({buffer_.data() + filled_, block});
    if (is_limited()) check_size({buffer_.data() + filled_, count});
    filled_ += count;
    ended_ = count == 0;
  } catch (const SourceError& error) {
    throw error.between(printable(name_) + ": ", {});
  }
  return !ended_;
}

/// A block is far shorter than the limit on a token, so only a token across blocks can pass it.
void LineReader::check_size(std::string_view fresh) {
  constexpr std::string_view gaps = " \t,;|\r\n";
  token_bytes_ += std::min(fresh.find_first_of(gaps), fresh.size());
  check_token(token_bytes_);
  if (const std::size_t gap = fresh.find_last_of(gaps); gap != std::string_view::npos)
    token_bytes_ = fresh.size() - gap - 1;
  if (static_cast<double>(unpacked_->delivered()) >
      max_decompressed_bytes(static_cast<double>(stored_->delivered()), nodes_())) {
    fail_at(0,
            "the decompressed size is past the limit for so few bytes and nodes; if the file is "
            "sound, decompress it first");
  }
}

std::string_view LineReader::peek(std::size_t bytes) {
  while (filled_ - next_ < bytes && refill()) {
  }
  return {buffer_.data() + next_, filled_ - next_};
}

void LineReader::skip(std::size_t bytes, std::uint64_t lines) {
  next_ += bytes;
  number_ += lines;
}

/// Returns the length of the line at `next_`, reading on until all of it is in the buffer.
std::size_t LineReader::find_line_end() {
  std::size_t length = 0;

  while (true) {
    const std::string_view unread(buffer_.data() + next_, filled_ - next_);

    while (length + 8 <= unread.size() && !has_control_letter(unread.data() + length)) length += 8;
    for (; length < unread.size(); ++length) {
      if (static_cast<unsigned char>(unread[length]) > '\r') continue;
      if (unread[length] == '\n' || unread[length] == '\r') return length;
      if (unread[length] == 0)
        fail("binary data, not text (a null byte); if it is UTF-16, give " + flag("encoding"));
    }
    if (!refill()) return length;
  }
}

bool LineReader::advance_any() {
  line_ = {};
  if (peek(1).empty()) return false;
  ++number_;
  const std::size_t length = find_line_end();
  const std::string_view unread = peek(length + 2);
  line_ = unread.substr(0, length);
  next_ += std::min(unread.size(), length + (unread.substr(length).starts_with("\r\n") ? 2 : 1));
  const bool marked = line_.starts_with(byte_order_mark);
  line_ = without_file_marks(line_);
  // The mark may be a whole field, and without it the others would move over.
  if (marked && !line_.empty() && is_blank(line_.front()))
    fail("a byte-order mark stands alone at the start of this line. Delete it");
  return true;
}

bool LineReader::advance() {
  while (advance_any()) {
    if (!trim(line_).empty()) return true;
  }
  return false;
}

bool LineReader::advance_past(char mark) {
  while (advance()) {
    if (!trim(line_).starts_with(mark)) return true;
  }
  return false;
}

void LineReader::fail_at(std::uint64_t line, const Message& cause) const {
  throw Refusal(ErrorKind::data,
                printable(name_) + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause);
}

}  // namespace nodeveil
