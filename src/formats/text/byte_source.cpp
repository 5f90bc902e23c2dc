#include "formats/text/byte_source.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <system_error>

namespace nodeveil {
namespace {

[[noreturn]] void fail_with_errno(const std::string& doing) {
  throw SourceError(doing + ": " + std::generic_category().message(errno), ErrorKind::file);
}

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::string& path)
      : file_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (file_ < 0) fail_with_errno("cannot open");
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override { close(file_); }

 private:
  std::size_t produce(std::span<char> target) override {
    while (true) {
      const ssize_t count = ::read(file_, target.data(), target.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR) fail_with_errno("cannot read");
    }
  }

  int file_;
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
  if (path.find('\0') != std::string::npos) throw SourceError("a path cannot hold a null byte");
  return std::make_unique<FileSource>(path);
}

std::unique_ptr<ByteSource> open_memory(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

}  // namespace nodeveil
