#include "trusted/read/input_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <system_error>

#include "trusted/printable.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : printable(path)) {
  if (path.find('\0') != std::string::npos)
    throw Refusal(ErrorKind::file, name_ + ": a path cannot hold a null byte");
  descriptor_ = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                            : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor_ < 0) fail_with_errno(": cannot open: ");
}

InputFile::~InputFile() { close(descriptor_); }

std::size_t InputFile::read(std::span<char> target) {
  while (true) {
    const ssize_t count = ::read(descriptor_, target.data(), target.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) fail_with_errno(": cannot read: ");
  }
}

void InputFile::fail_with_errno(const char* doing) const {
  const std::string cause = std::generic_category().message(errno);
  throw Refusal(ErrorKind::file, name_ + doing + cause);
}

}  // namespace nodeveil
