#pragma once

#include <span>
#include <string>

namespace nodeveil {

/// A file's bytes, as they are. "-" is standard input. Each failure is an `InputError`.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// Returns 0 only at the end.
  std::size_t read(std::span<char> target);
  /// For a message.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  [[noreturn]] void fail_with_errno(const char* doing) const;

  std::string name_;
  int descriptor_ = -1;
};

}  // namespace nodeveil
