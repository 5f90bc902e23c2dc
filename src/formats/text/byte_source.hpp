#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "formats/text/text_form.hpp"

namespace nodeveil {

/// A source cannot go on. The reader adds the file's name.
struct SourceError : Refusal {
  explicit SourceError(Message cause) : Refusal(ErrorKind::data, std::move(cause)) {}
};

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Returns 0 only at the end.
  std::size_t read(std::span<char> target);
  /// The first bytes, fewer only if that is all. Call it before `read`, which returns them again.
  std::string_view start(std::size_t bytes);
  [[nodiscard]] std::uint64_t delivered() const { return delivered_; }

 private:
  virtual std::size_t produce(std::span<char> target) = 0;

  std::string start_;
  std::uint64_t delivered_ = 0;
};

/// "-" is standard input.
std::unique_ptr<ByteSource> open_file(const std::string& path);
/// The bytes must outlive the source.
std::unique_ptr<ByteSource> open_memory(std::string_view bytes);

std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source,
                                         Compression compression);

}  // namespace nodeveil
