#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <string>
#include <system_error>

#include "graph/adjacency.hpp"
#include "graph/gzip_file.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

/// Returns false, with errno set, if the file did not open or take every byte.
bool write_matrix_market(const Adjacency& graph, GzipFile file) {
  if (!file) return false;
  const std::string order = std::to_string(graph.nodes());
  std::string text = "%%MatrixMarket matrix coordinate pattern symmetric\n" + order + ' ' + order +
                     ' ' + std::to_string(graph.edges()) + '\n';
  const auto flush = [&] {
    const bool whole = gzfwrite(text.data(), 1, text.size(), file.get()) == text.size();
    text.clear();
    return whole;
  };
  for (Node node = 0; node < graph.stored(); ++node) {
    const std::string row = std::to_string(node + 1) + ' ';
    for (const Node other : graph.neighbours(node)) {
      if (other < node) text.append(row).append(std::to_string(other + 1)).push_back('\n');
    }
    if (text.size() > (1U << 16) && !flush()) return false;
  }
  return flush() && gzclose(file.release()) == Z_OK;
}

}  // namespace

void Graph::write(const std::string& path) const {
  namespace fs = std::filesystem;
  // A file is replaced only by a whole one. Pipes, devices and links are written through.
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path, ignored);
  const bool replace = path != "-" && (!fs::exists(status) || fs::is_regular_file(status));
  const std::string target = replace ? path + ".part" + std::to_string(getpid()) : path;
  const char* mode = path.ends_with(".gz") ? "wbe" : "wbeT";
  GzipFile file(path == "-" ? gzdopen(dup(STDOUT_FILENO), mode) : gzopen(target.c_str(), mode));
  if (!write_matrix_market(*adjacency_, std::move(file)) ||
      (replace && std::rename(target.c_str(), path.c_str()) != 0)) {
    const std::string cause = std::generic_category().message(errno);
    if (replace) fs::remove(target, ignored);
    throw InputError(path + ": cannot write: " + cause);
  }
}

}  // namespace nodeveil
