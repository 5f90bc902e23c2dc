#pragma once

#include <string>
#include <vector>

namespace nodeveil::test {

/// A folder that is removed with everything in it.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }
  /// Returns the file's path.
  [[nodiscard]] std::string write(const std::string& name, const std::string& bytes) const;

 private:
  std::string folder_;
};

std::string contents(const std::string& path);
std::string gzipped(const std::string& bytes);
/// The rows of a tab-separated file, below its header.
std::vector<std::vector<std::string>> table_rows(const std::string& path);

}  // namespace nodeveil::test
