#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// Gathers rows and reduces them to a simple undirected graph, in at most 12 bytes a row.
class EdgeCollector {
 public:
  void add(Node from, Node to) {
    if (from == to) {
      ++loops_;
      return;
    }
    if (chunks_.empty() || chunks_.back().size() == chunk_rows) {
      const std::size_t room = chunks_.empty() ? 0 : chunk_rows;
      chunks_.emplace_back().reserve(room);
    }
    chunks_.back().push_back({from, to});
    stored_ = std::max({stored_, from + 1, to + 1});
  }

  /// A few, for `inspect` to show.
  [[nodiscard]] std::vector<Edge> first_rows() const {
    constexpr std::size_t count = 5;
    if (chunks_.empty()) return {};
    return {chunks_[0].data(), chunks_[0].data() + std::min(count, chunks_[0].size())};
  }

  /// Consumes the rows, and records in `source` how many were dropped.
  Adjacency finish(std::uint64_t nodes, GraphSource& source);

 private:
  // Chunks grow without the copy that would double a single vector's footprint.
  static constexpr std::size_t chunk_rows = std::size_t{1} << 17;

  std::vector<std::vector<Edge>> chunks_;
  Node stored_ = 0;
  std::uint64_t loops_ = 0;
};

}  // namespace nodeveil
