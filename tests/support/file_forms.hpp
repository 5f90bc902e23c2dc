#pragma once

#include <bzlib.h>
#include <lzma.h>
#include <zstd.h>

#include <functional>
#include <numeric>
#include <set>

#include "support/files.hpp"
#include "trusted/read/id_table.hpp"

namespace nodeveil::test {

inline constexpr std::array compression_names{"gzip", "bzip2", "xz", "zstd", "none"};

inline std::string compressed(std::string bytes, std::string_view method) {
  if (method == "none") return bytes;
  if (method == "gzip") return gzipped(bytes);
  std::string packed(2 * bytes.size() + 1000, '\0');
  std::size_t size = 0;
  if (method == "bzip2") {
    auto room = static_cast<unsigned>(packed.size());
    BZ2_bzBuffToBuffCompress(packed.data(), &room, bytes.data(),
                             static_cast<unsigned>(bytes.size()), 1, 0, 0);
    size = room;
  } else if (method == "xz") {
    lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, nullptr,
                            reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                            reinterpret_cast<std::uint8_t*>(packed.data()), &size, packed.size());
  } else {
    size = ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 1);
  }
  return packed.substr(0, size);
}

using NamedEdges = std::set<std::pair<std::string, std::string>>;

inline NamedEdges edges_by_name(const Graph& graph, const std::function<std::string(Node)>& name) {
  NamedEdges edges;
  const Adjacency& lists = Adjacency::of(graph);
  for (Node node = 0; node < lists.stored(); ++node) {
    for (const Node other : lists.neighbours(node)) edges.emplace(name(node), name(other));
  }
  return edges;
}

inline NamedEdges edges_read(const Graph& graph) {
  std::vector<Node> nodes(Adjacency::of(graph).stored());
  std::iota(nodes.begin(), nodes.end(), 0);
  const std::vector<std::string> names = IdTable::names(graph, nodes);
  return edges_by_name(graph, [&](Node node) { return names[node]; });
}

inline bool numbers_its_nodes(const std::string& format) {
  return format == "matrix-market" || format == "metis" || format == "dimacs" || format == "pajek";
}

}  // namespace nodeveil::test
