#pragma once

#include <cstdint>
#include <optional>

#include "graph/edge_collector.hpp"
#include "graph/id_table.hpp"
#include "graph/line_reader.hpp"

namespace nodeveil {

/// What a format's reader fills in.
struct ParsedGraph {
  IdTable ids;
  EdgeCollector rows;
  std::optional<std::uint64_t> declared_nodes;
  GraphSource source;
};

// Each starts with `lines` on the first line that is not blank.
bool has_matrix_market_banner(const LineReader& lines);
ParsedGraph read_matrix_market(LineReader& lines, const ReadOptions& options);
ParsedGraph read_edge_list(LineReader& lines, const ReadOptions& options);

/// Throws `InputError` for a known format that would otherwise be misread as an edge list.
void refuse_other_formats(const LineReader& lines);

}  // namespace nodeveil
