#include "formats/text/long_separator.hpp"

namespace nodeveil {
namespace {

class SeparatorMarker final : public ByteSource {
 public:
  SeparatorMarker(std::unique_ptr<ByteSource> text, std::string separator)
      : text_(std::move(text)), separator_(std::move(separator)) {}

 private:
  std::size_t produce(std::span<char> target) override {
    while (!ended_ && rest_.size() < separator_.size()) refill(target.size());
    std::size_t count = 0;
    const std::size_t least = ended_ ? 1 : separator_.size();
    for (; count < target.size() && rest_.size() >= least; ++count) {
      const bool separates = rest_.front() == separator_.front() && rest_.starts_with(separator_);
      target[count] = separates ? separator_mark : rest_.front();
      rest_.remove_prefix(separates ? separator_.size() : 1);
    }
    return count;
  }

  void refill(std::size_t bytes) {
    const std::size_t kept = rest_.size();
    held_.erase(0, held_.size() - kept).resize(kept + bytes);
    held_.resize(kept + text_->read(std::span(held_).subspan(kept)));
    ended_ = held_.size() == kept;
    rest_ = held_;
  }

  std::unique_ptr<ByteSource> text_;
  std::string separator_;
  std::string held_;
  std::string_view rest_;  // The end of `held_`.
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> with_marked_separator(std::unique_ptr<ByteSource> text,
                                                  std::string separator) {
  return std::make_unique<SeparatorMarker>(std::move(text), std::move(separator));
}

}  // namespace nodeveil
