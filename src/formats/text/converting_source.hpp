#pragma once

#include <algorithm>
#include <vector>

#include "formats/text/byte_source.hpp"

namespace nodeveil {

/// Runs another source's bytes through a streaming converter. `option` is what overrides it.
class ConvertingSource : public ByteSource {
 public:
  ConvertingSource(std::unique_ptr<ByteSource> source, std::string name, Message option)
      : source_(std::move(source)),
        name_(std::move(name)),
        option_(std::move(option)),
        buffer_(std::size_t{1} << 17) {}
  ConvertingSource(const ConvertingSource&) = delete;
  ConvertingSource& operator=(const ConvertingSource&) = delete;

 protected:
  /// Converts what it can, and moves both spans on. Returns whether the input could end here.
  virtual bool convert(std::span<char>& input, std::span<char>& output) = 0;

  void require_sound(bool sound) const {
    if (!sound) fail("corrupt");
  }

 private:
  [[noreturn]] void fail(const char* state) const {
    throw SourceError("the " + name_ + " data is " + state + "; if it is not " + name_ + ", give " +
                      option_);
  }

  std::size_t produce(std::span<char> target) final {
    std::span<char> output = target;
    while (output.size() == target.size()) {
      const std::size_t unread = input_.size();
      if (unread > 0 || !may_end_) may_end_ = convert(input_, output);
      if (input_.size() < unread || output.size() < target.size() || refill()) continue;
      if (may_end_ && input_.empty()) break;
      fail("truncated");
    }
    return target.size() - output.size();
  }

  bool refill() {
    const std::size_t kept = input_.size();
    if (input_.data() != buffer_.data()) std::ranges::copy(input_, buffer_.begin());
    const std::size_t count = source_->read(std::span(buffer_).subspan(kept));
    input_ = {buffer_.data(), kept + count};
    return count > 0;
  }

  std::unique_ptr<ByteSource> source_;
  std::string name_;
  Message option_;
  std::vector<char> buffer_;
  std::span<char> input_;
  bool may_end_ = true;
};

}  // namespace nodeveil
