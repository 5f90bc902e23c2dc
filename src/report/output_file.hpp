#pragma once

#include <zlib.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace nodeveil {

/// A file that appears whole at `finish`, or not at all. Pipes and devices are written through.
/// "-" is standard output, and a path that ends in ".gz" is gzipped. Failures throw `InputError`,
/// and so does a path that holds a ledger.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() { discard(); }

  OutputFile& operator<<(std::string_view text);
  OutputFile& operator<<(std::uint64_t number) { return *this << std::to_string(number); }
  void finish();

 private:
  [[nodiscard]] std::string name() const { return path_ == "-" ? "standard output" : path_; }
  void open_draft();
  void flush();
  void discard();
  void require(bool succeeded);

  std::string path_;
  std::string target_;  // The file to replace, past any links. Empty when writing through.
  std::string draft_;
  bool draft_named_ = false;
  int descriptor_ = -1;
  gzFile stream_ = nullptr;
  std::string pending_;
};

}  // namespace nodeveil
