#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nodeveil/execution.hpp"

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
  /// One of the names in docs/input.md, such as edge-list, csv or graphml.
  std::string format = {};
  std::string separator = {};  ///< comma, semicolon, tab, space, bar, blanks, or marks such as ::
  /// The two ends' columns, by name or by number from 1. Any more are joined to the first too.
  std::vector<std::string> columns = {};
  std::optional<std::uint64_t> skip = std::nullopt;  ///< Lines to pass over, such as a title.
  /// Lets the values in the rows settle what the layout leaves in doubt. A graph that needed such a
  /// guess cannot be released, and that refusal is outside the privacy guarantee.
  bool guess = false;
  Reserved reserved = {};

  // Each throws `InputError` for a name that docs/input.md does not list.
  NODEVEIL_API ReadOptions& set_compression(const std::string& name);
  NODEVEIL_API ReadOptions& set_encoding(const std::string& name);
  NODEVEIL_API ReadOptions& set_quote(const std::string& name);
  NODEVEIL_API ReadOptions& set_comment(const std::string& name);
  /// Whether each of the two columns has its own nodes, as with users and items.
  NODEVEIL_API ReadOptions& set_two_sided(bool two_sided);
  /// Whether 2, 2.0 and 2e0 are one id.
  NODEVEIL_API ReadOptions& set_numeric_ids(bool numeric);
  /// An end that is spelled like this, such as NA, counts as blank.
  NODEVEIL_API ReadOptions& set_missing(const std::string& text);
  NODEVEIL_API ReadOptions& add_missing(const std::string& text);
  /// Each of these marks parts several ids within one field.
  NODEVEIL_API ReadOptions& set_list_separator(const std::string& letters);
  /// A row is no edge if this column holds 0, false or nothing.
  NODEVEIL_API ReadOptions& set_nonzero(const std::string& column);
  /// The nodes' attribute that serves as their id, in place of the file's own.
  NODEVEIL_API ReadOptions& set_id_attribute(const std::string& name);
  // Where the graph's own file has each node's group, for `Groups::in`.
  NODEVEIL_API ReadOptions& set_group_attribute(const std::string& name);
  NODEVEIL_API ReadOptions& set_end_groups(const std::string& first, const std::string& second);
  /// For a public roster: a row with no group is passed over, and is no error.
  NODEVEIL_API ReadOptions& set_drop_ungrouped(bool drop);
  /// Keeps the count that a file declares out of any release.
  NODEVEIL_API ReadOptions& set_secret_nodes(bool secret);
  /// Reads RFC 4180 records below a header, with each id as its exact bytes. It takes only a
  /// separator, columns and a node count. Use it where people choose their own ids.
  NODEVEIL_API ReadOptions& set_strict(bool strict);
};

/// Where a graph's node count came from. A release keeps a `counted` one secret.
enum class NodeCount { given, declared, public_ids, counted };

/// What was read, and what was dropped to make a simple undirected graph. Not private.
struct GraphSource {
  std::string format;
  std::string compression;
  std::string encoding;
  std::string separator;               ///< Empty unless the file is a table.
  std::vector<std::uint64_t> columns;  ///< The ends' columns in a table, from 1.
  bool header = false;
  std::uint64_t skipped_lines = 0;
  bool guessed = false;  ///< Something was settled by the values in the rows, which bars a release.
  NodeCount node_count = NodeCount::given;
  std::uint64_t loops = 0;
  std::uint64_t repeats = 0;   ///< Rows that repeat an earlier row in the same direction.
  std::uint64_t reversed = 0;  ///< Edges that were listed in both directions.
  Reserved reserved = {};

  /// The complete form of the file, under which every graph in that form is read alike.
  [[nodiscard]] NODEVEIL_API ReadOptions pinned() const;
  /// The same, as options of the tool.
  [[nodiscard]] NODEVEIL_API std::string options() const;
};

/// Throws `InputError` for a value out of range. Reads no data.
NODEVEIL_API void validate(const ReadOptions& options);

class Adjacency;
class IdTable;

/// An immutable simple undirected graph. Copies share their storage. No accessor is private.
class NODEVEIL_API Graph {
 public:
  /// Reads any format of docs/input.md. "-" is standard input.
  static Graph read(const std::string& path, const ReadOptions& options = {},
                    const Execution& execution = {});
  /// `nodes` is public, and every end must be below it.
  static Graph from_edges(std::uint64_t nodes, std::span<const Edge> edges);
  /// The same with no public node count. Every end must be below `max_nodes`.
  static Graph from_edges(std::span<const Edge> edges);
  /// Compressed sparse rows, with one start more than there are nodes. One triangle is enough.
  static Graph from_csr(std::span<const std::uint64_t> starts,
                        std::span<const std::uint32_t> neighbours);

  /// Writes Matrix Market, gzipped if the path ends in ".gz". "-" is standard output.
  void write(const std::string& path) const;
  /// The same as CSV, with a header and nodes from 1. It leaves out the isolated nodes.
  void write_csv(const std::string& path) const;
  /// Writes the ids as they were read, in CSV for `ReadOptions::set_strict`. Returns whether a
  /// spreadsheet could take one of them for a formula.
  [[nodiscard]] bool write_strict(const std::string& path) const;

  [[nodiscard]] std::uint64_t nodes() const;
  [[nodiscard]] std::uint64_t edges() const;
  [[nodiscard]] std::uint64_t max_degree() const;
  [[nodiscard]] const GraphSource& source() const { return source_; }

 private:
  friend class Adjacency;
  friend class IdTable;
  __attribute__((visibility("hidden")))
  Graph(std::shared_ptr<const Adjacency> adjacency, GraphSource source,
        std::shared_ptr<const IdTable> ids = nullptr);

  std::shared_ptr<const Adjacency> adjacency_;
  GraphSource source_;
  std::shared_ptr<const IdTable> ids_;
};

}  // namespace nodeveil
