#pragma once

#include <optional>

#include "graph/edge_collector.hpp"
#include "graph/id_table.hpp"
#include "io/line_reader.hpp"

namespace nodeveil {

/// A file that is being read as a graph. A format's reader takes its lines and fills in the rest.
class GraphFile {
 public:
  GraphFile(LineReader& text, const ReadOptions& chosen);
  GraphFile(const GraphFile&) = delete;
  GraphFile& operator=(const GraphFile&) = delete;
  ~GraphFile() { lines.allow_for({}); }

  /// Reads all of it, in the format given or recognised.
  Adjacency read();

  /// The node of any id.
  Node named(std::string_view id);
  /// Fails, at `line`, if there are more ids than nodes.
  void check_id_count(std::uint64_t line) const;

  /// For a format with a size line, whose ids are 1 to `count`.
  void declare(std::uint64_t count);
  /// The node of an id from 1 to the declared count.
  Node numbered(std::string_view word);
  Node numbered(std::uint64_t index, std::uint64_t line);
  /// Removes a whole number from the front of `rest`, or fails with what was expected.
  std::uint64_t take_number(std::string_view& rest, const char* expected) const;

  LineReader& lines;
  const ReadOptions& options;
  IdTable ids;
  EdgeCollector rows;
  std::optional<std::uint64_t> declared_nodes;
  GraphSource source;
};

/// How much of a file shows its format and layout.
inline constexpr std::size_t head_bytes = std::size_t{1} << 20;

/// Whole lines from the front of the unread text.
struct Head {
  explicit Head(LineReader& lines);
  std::string text;
  bool is_all = false;
};

/// The file's extension in lower case, past that of any compression.
std::string extension_of(const LineReader& lines);

/// Sets `source.format`, or to "" for a table, whose reader names it. Reads nothing.
void recognise_format(GraphFile& file);

void read_table(GraphFile& file);
void read_matrix_market(GraphFile& file);
void read_metis(GraphFile& file);
void read_dimacs(GraphFile& file);
void read_pajek(GraphFile& file);
void read_gml(GraphFile& file);
/// GraphML or GEXF, as the root element says.
void read_xml(GraphFile& file);

/// Whether a head has a METIS file's counts. That is a guess from its values.
bool looks_like_metis(const Head& head);

}  // namespace nodeveil
