#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "nodeveil/export.hpp"

namespace nodeveil {

inline constexpr std::uint64_t max_nodes = (std::uint64_t{1} << 31) - 1;

struct Edge {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
};

struct ReadOptions {
  /// The public node count. Nodes that the file does not name are isolated.
  std::optional<std::uint64_t> nodes = std::nullopt;
  /// States that the set of ids in the file is public, so that counting them is safe.
  bool ids_are_public = false;
  /// Whether the first row of an edge list names its columns.
  std::optional<bool> header = std::nullopt;
};

/// Where a graph's node count came from. A release needs any but `counted`.
enum class NodeCount { given, declared, public_ids, counted };

/// What was read, and what was dropped to make a simple undirected graph. Not private.
struct GraphSource {
  std::string format;
  NodeCount node_count = NodeCount::given;
  bool header = false;
  bool header_guessed = false;  ///< `header` was inferred from the rows, which bars a release.
  std::uint64_t loops = 0;
  std::uint64_t repeats = 0;   ///< Rows that repeat an earlier row in the same direction.
  std::uint64_t reversed = 0;  ///< Edges that were listed in both directions.
};

class Adjacency;
class IdTable;

/// An immutable simple undirected graph. Copies share their storage. No accessor is private.
class NODEVEIL_API Graph {
 public:
  /// Reads an edge list, CSV or Matrix Market file, plain or gzipped. "-" is standard input.
  static Graph read(const std::string& path, const ReadOptions& options = {});
  /// `nodes` is public, and every end must be below it.
  static Graph from_edges(std::uint64_t nodes, std::span<const Edge> edges);

  /// Writes Matrix Market, gzipped if the path ends in ".gz". "-" is standard output.
  void write(const std::string& path) const;

  [[nodiscard]] std::uint64_t nodes() const;
  [[nodiscard]] std::uint64_t edges() const;
  [[nodiscard]] std::uint64_t max_degree() const;
  [[nodiscard]] const GraphSource& source() const { return source_; }

 private:
  friend class Adjacency;
  friend class IdTable;
  Graph(std::shared_ptr<const Adjacency> adjacency, GraphSource source,
        std::shared_ptr<const IdTable> ids = nullptr);

  std::shared_ptr<const Adjacency> adjacency_;
  GraphSource source_;
  std::shared_ptr<const IdTable> ids_;
};

}  // namespace nodeveil
