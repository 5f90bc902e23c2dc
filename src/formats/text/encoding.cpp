#include "formats/text/encoding.hpp"

#include <iconv.h>

#include <array>
#include <boost/locale/utf.hpp>
#include <cstring>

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

LetterCensus census_of(std::string_view text) {
  LetterCensus found;
  while (!text.empty()) {
    std::uint64_t word = ~std::uint64_t{0};
    if (text.size() >= sizeof word) std::memcpy(&word, text.data(), sizeof word);
    std::size_t length = (word & 0x8080808080808080) == 0 ? sizeof word : 1;
    if ((text.front() & 0x80) != 0) {
      length = sequence_length(text);
      (length == 0 ? found.legacy : found.utf_8) = true;
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return found;
}

/// How many bytes at the end may be the start of a UTF-8 sequence that goes on.
std::size_t unfinished_bytes(std::string_view text) {
  for (std::size_t count = 1; count <= std::min<std::size_t>(text.size(), 3); ++count) {
    const int kind = text[text.size() - count] & 0xC0;
    if (kind != 0x80) return kind == 0xC0 ? count : 0;
  }
  return 0;
}

class EightBitSource final : public ByteSource {
 public:
  /// With no census, every byte is Windows-1252.
  EightBitSource(std::unique_ptr<ByteSource> source, std::shared_ptr<LetterCensus> census)
      : source_(std::move(source)), census_(std::move(census)) {}

 private:
  std::size_t produce(std::span<char> target) override {
    while (served_ == ready_.size()) {
      const std::size_t count = source_->read(target);
      ready_.assign(held_).append(target.data(), count);
      served_ = 0;
      if (ready_.empty()) return 0;
      held_ = ready_.substr(ready_.size() - (count > 0 ? unfinished_bytes(ready_) : 0));
      ready_.resize(ready_.size() - held_.size());
      decode();
    }
    const std::size_t count = ready_.copy(target.data(), target.size(), served_);
    served_ += count;
    return count;
  }

  void decode() {
    const LetterCensus found = census_of(ready_);
    if (census_) {
      *census_ = {census_->utf_8 || found.utf_8, census_->legacy || found.legacy};
      if (found.legacy) ready_ = to_utf8(ready_);
    } else if (found.utf_8 || found.legacy) {
      std::string letters;
      for (const char byte : ready_) letters += legacy_letter(byte);
      ready_ = std::move(letters);
    }
  }

  std::unique_ptr<ByteSource> source_;
  std::shared_ptr<LetterCensus> census_;
  std::string held_;
  std::string ready_;
  std::size_t served_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> decoded(std::unique_ptr<ByteSource> source, Encoding encoding,
                                    std::shared_ptr<LetterCensus> census) {
  if (encoding > Encoding::windows_1252)
    return std::make_unique<WideSource>(std::move(source), name_of(encodings, encoding));
  return std::make_unique<EightBitSource>(
      std::move(source), encoding == Encoding::utf_8 ? std::move(census) : nullptr);
}

std::string to_utf8(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = sequence_length(text);
    result += length > 0 ? text.substr(0, length) : legacy_letter(text.front());
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

}  // namespace nodeveil
