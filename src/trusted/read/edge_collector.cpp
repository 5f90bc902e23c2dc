#include "trusted/read/edge_collector.hpp"

#include <numeric>
#include <utility>

namespace nodeveil {
namespace {

// A list's start is fetched twice this many rows before it is needed, and then its next place.
constexpr std::size_t rows_ahead = 16;

/// Each row filed under its smaller end.
struct HalfLists {
  std::vector<std::uint64_t> starts;
  std::vector<Node> entries;
};

Node smaller_end(Edge row) { return std::min(row.from, row.to); }

/// An entry is twice the larger end, plus 1 if the row named the larger end first.
HalfLists file_by_smaller_end(std::vector<std::vector<Edge>> chunks, Node stored) {
  HalfLists half{std::vector<std::uint64_t>(std::size_t{stored} + 1), {}};
  for (const auto& chunk : chunks) {
    for (const Edge row : chunk) ++half.starts[smaller_end(row)];
  }
  std::partial_sum(half.starts.begin(), half.starts.end(), half.starts.begin());
  half.entries.resize(half.starts.back());
  for (const auto& chunk : chunks) {
    const auto list = [&](std::size_t at) {
      return &half.starts[smaller_end(chunk[std::min(at, chunk.size() - 1)])];
    };
    for (std::size_t at = 0; at < chunk.size(); ++at) {
      __builtin_prefetch(list(at + 2 * rows_ahead));
      __builtin_prefetch(half.entries.data() + *list(at + rows_ahead));
      const Edge row = chunk[at];
      half.entries[--half.starts[smaller_end(row)]] =
          2 * std::max(row.from, row.to) + (row.from > row.to ? 1 : 0);
    }
  }
  chunks.clear();
  return half;
}

/// Leaves each edge once, as its plain larger end.
void drop_duplicates(HalfLists& half, GraphSource& source) {
  const auto stored = static_cast<Node>(half.starts.size() - 1);
  std::vector<Node> last_seen_at(2 * std::size_t{stored}, stored);
  std::uint64_t kept = 0;
  for (Node node = 0; node < stored; ++node) {
    const std::uint64_t start = std::exchange(half.starts[node], kept);
    for (std::uint64_t at = start; at < half.starts[node + 1]; ++at) {
      const Node entry = half.entries[at];
      if (std::exchange(last_seen_at[entry], node) == node) {
        ++source.repeats;
      } else if (last_seen_at[entry ^ 1U] == node) {
        ++source.reversed;
      } else {
        half.entries[kept++] = entry / 2;
      }
    }
  }
  half.starts.back() = kept;
  half.entries.resize(kept);
}

Adjacency mirror(const HalfLists& half, std::uint64_t nodes) {
  const auto stored = static_cast<Node>(half.starts.size() - 1);
  std::vector<std::uint64_t> starts(half.starts.size());
  for (Node node = 0; node < stored; ++node) {
    starts[node] = half.starts[node + 1] - half.starts[node];
  }
  for (const Node larger : half.entries) ++starts[larger];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Node> neighbours(starts.back());
  const auto list = [&](std::size_t at) {
    return &starts[half.entries[std::min(at, half.entries.size() - 1)]];
  };
  for (Node node = 0; node < stored; ++node) {
    for (std::uint64_t at = half.starts[node]; at < half.starts[node + 1]; ++at) {
      __builtin_prefetch(list(at + 2 * rows_ahead));
      __builtin_prefetch(neighbours.data() + *list(at + rows_ahead));
      neighbours[--starts[node]] = half.entries[at];
      neighbours[--starts[half.entries[at]]] = node;
    }
  }
  return {nodes, std::move(starts), std::move(neighbours)};
}

}  // namespace

Adjacency EdgeCollector::finish(std::uint64_t nodes, GraphSource& source) {
  HalfLists half = file_by_smaller_end(std::move(chunks_), stored_);
  source.loops = loops_;
  drop_duplicates(half, source);
  return mirror(half, nodes);
}

}  // namespace nodeveil
