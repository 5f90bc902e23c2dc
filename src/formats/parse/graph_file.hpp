#pragma once

#include <optional>

#include "formats/form/form.hpp"
#include "formats/parse/node_attributes.hpp"
#include "formats/text/line_reader.hpp"
#include "trusted/read/edge_collector.hpp"
#include "trusted/read/id_table.hpp"

namespace nodeveil {

/// A file that is being read as a graph. A format's parser takes its lines and fills in the rest.
/// No error shows an id.
class GraphFile {
 public:
  GraphFile(LineReader& text, const ReadOptions& given);

  /// Reads all of it.
  Adjacency read(const Form& complete);

  /// The node of any id, in any of its spellings.
  Node named(std::string_view id);
  /// With any separator's mark spelled out again. `storage` may back it.
  std::string_view as_written(std::string_view field, std::string& storage) const;
  /// The id that a field stands for. `storage` may back it.
  std::string_view id_of(std::string_view field, std::string& storage) const;
  /// The node of an id that `id_of` gave.
  Node node_of(std::string_view id);
  /// Fails, at `line`, if there are more ids than nodes.
  void check_id_count(std::uint64_t line) const;

  /// For a format with a size line, whose ids are 1 to `count`.
  void declare(std::uint64_t count);
  /// The node of an id from 1 to the declared count.
  Node numbered(std::string_view word);
  Node numbered(std::uint64_t index, std::uint64_t line);
  /// Removes a whole number from the front of `rest`, or fails with what was expected.
  std::uint64_t take_number(std::string_view& rest, const char* expected) const;

  /// For a row that breaks one of the form's assumptions. It fails, unless `options.guess` is set.
  /// Then the reading goes on, and cannot be released.
  void doubt(const Message& cause);

  LineReader& lines;
  const ReadOptions& options;
  Form form;
  IdTable ids;
  EdgeCollector rows;
  std::optional<std::uint64_t> declared_nodes;
  GraphSource source;
  NodeAttributes attributes;
  std::shared_ptr<NodeValues> groups;  ///< If a table's rows give them.
  /// If set, it gets a table's rows, and the graph gets none. An end may be empty.
  std::function<void(std::string_view first, std::string_view second)> on_row;
  // These two serve `inspect` alone.
  std::vector<Edge> first_rows;
  std::function<void(std::string_view line)> on_comment;

 private:
  bool numeric_ids_;
  bool has_long_separator_;
};

void read_table(GraphFile& file);
void read_matrix_market(GraphFile& file);
void read_metis(GraphFile& file);
void read_dimacs(GraphFile& file);
void read_pajek(GraphFile& file);
void read_gml(GraphFile& file);
void read_adjacency_list(GraphFile& file);
void read_sif(GraphFile& file);
void read_lgl(GraphFile& file);
void read_ncol(GraphFile& file);
void read_tgf(GraphFile& file);
/// GraphML or GEXF, as the root element says.
void read_xml(GraphFile& file);

}  // namespace nodeveil
