#include "formats/text/encoding.hpp"

#include <iconv.h>

#include <array>
#include <boost/locale/utf.hpp>

#include "formats/text/converting_source.hpp"

namespace nodeveil {
namespace {

using Utf8 = boost::locale::utf::utf_traits<char>;

class ToUtf8 {
 public:
  explicit ToUtf8(const std::string& encoding) : converter_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1)
      throw SourceError("this system's iconv cannot decode " + encoding);
  }
  ToUtf8(const ToUtf8&) = delete;
  ToUtf8& operator=(const ToUtf8&) = delete;
  ~ToUtf8() { iconv_close(converter_); }

  /// Moves both spans on. Returns false at a sequence that is not valid.
  bool operator()(std::span<char>& input, std::span<char>& output) const {
    char* from = input.data();
    char* to = output.data();
    std::size_t unread = input.size();
    std::size_t room = output.size();
    const bool stopped =
        iconv(converter_, &from, &unread, &to, &room) == static_cast<std::size_t>(-1);
    input = input.last(unread);
    output = output.last(room);
    return !stopped || errno != EILSEQ;
  }

 private:
  iconv_t converter_;
};

class WideSource final : public ConvertingSource {
 public:
  WideSource(std::unique_ptr<ByteSource> source, const std::string& encoding)
      : ConvertingSource(std::move(source), encoding, flag("encoding")), converter_(encoding) {}

 private:
  bool convert(std::span<char>& input, std::span<char>& output) override {
    require_sound(converter_(input, output));
    return true;
  }

  ToUtf8 converter_;
};

/// The five bytes that Windows-1252 leaves out keep their numbers, as in a web browser.
const std::string& legacy_letter(char byte) {
  static const auto letters = [] {
    const ToUtf8 convert("WINDOWS-1252");
    std::array<std::string, 256> table;
    for (std::size_t code = 0; code < table.size(); ++code) {
      std::array<char, 5> room{static_cast<char>(code)};
      std::span<char> input(room.data(), 1);
      std::span<char> output(room.data() + 1, 4);
      table[code] = convert(input, output) ? std::string(room.data() + 1, output.data())
                                           : std::string{'\xC2', room[0]};
    }
    return table;
  }();
  return letters[static_cast<unsigned char>(byte)];
}

/// The length of the UTF-8 sequence that starts the text, or 0 if none does.
std::size_t sequence_length(std::string_view text) {
  const char* end = text.data();
  const auto code = Utf8::decode(end, text.data() + text.size());
  return boost::locale::utf::is_valid_codepoint(code) ? static_cast<std::size_t>(end - text.data())
                                                      : 0;
}

}  // namespace

std::unique_ptr<ByteSource> narrowed(std::unique_ptr<ByteSource> source, Encoding encoding) {
  if (encoding == Encoding::utf_8 || encoding == Encoding::windows_1252) return source;
  return std::make_unique<WideSource>(std::move(source), name_of(encodings, encoding));
}

bool is_utf8(std::string_view text) {
  for (std::size_t length = 1; length > 0 && !text.empty(); text.remove_prefix(length))
    length = (text.front() & 0x80) == 0 ? 1 : sequence_length(text);
  return text.empty();
}

std::string to_utf8(std::string_view text, bool all_legacy) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = all_legacy ? 0 : sequence_length(text);
    result += length > 0 ? text.substr(0, length) : legacy_letter(text.front());
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string printable(std::string_view text) {
  const std::string valid = to_utf8(text);
  std::string shown;
  const char* end = valid.data() + valid.size();
  for (const char* at = valid.data(); at != end;) {
    const auto code = Utf8::decode_valid(at);
    Utf8::encode(code < 0x20 || (code >= 0x7F && code < 0xA0) ? 0xFFFD : code,
                 std::back_inserter(shown));
  }
  return shown;
}

std::string excerpt(std::string_view token) {
  std::size_t length = std::min<std::size_t>(token.size(), 40);
  while (length < std::min<std::size_t>(token.size(), 43) && (token[length] & 0xC0) == 0x80)
    ++length;
  return "'" + printable(token.substr(0, length)) + (length < token.size() ? "...'" : "'");
}

}  // namespace nodeveil
