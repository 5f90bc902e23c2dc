#include "formats/text/byte_source.hpp"

#include "trusted/read/input_file.hpp"

namespace nodeveil {
namespace {

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::string& path) : file_(path) {}

 private:
  std::size_t produce(std::span<char> target) override { return file_.read(target); }

  InputFile file_;
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : rest_(bytes) {}

 private:
  std::size_t produce(std::span<char> target) override {
    const std::size_t count = rest_.copy(target.data(), target.size());
    rest_.remove_prefix(count);
    return count;
  }

  std::string_view rest_;
};

}  // namespace

std::size_t ByteSource::read(std::span<char> target) {
  const std::size_t count = delivered_ < start_.size()
                                ? start_.copy(target.data(), target.size(), delivered_)
                                : produce(target);
  delivered_ += count;
  return count;
}

std::string_view ByteSource::start(std::size_t bytes) {
  for (std::size_t count = 1; count > 0 && start_.size() < bytes;) {
    std::string more(bytes - start_.size(), '\0');
    count = produce(more);
    start_.append(more, 0, count);
  }
  return start_;
}

std::unique_ptr<ByteSource> open_file(const std::string& path) {
  return std::make_unique<FileSource>(path);
}

std::unique_ptr<ByteSource> open_memory(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

}  // namespace nodeveil
