#pragma once

#include <array>
#include <string>
#include <vector>

#include "nodeveil/estimate.hpp"
#include "nodeveil/graph.hpp"
#include "nodeveil/groups.hpp"

namespace nodeveil {

struct BusyNode {
  std::string name;
  std::uint64_t degree = 0;
};

/// What a file is read as. Not private.
struct Inspection {
  Graph graph;
  std::vector<std::string> column_names = {};  ///< Empty unless it is a table with a header.
  std::vector<std::array<std::string, 2>> first_edges = {};
  std::vector<BusyNode> busiest_nodes = {};
  std::uint64_t comment_lines = 0;  ///< Of a table or an adjacency list.
  /// What looks wrong, each with the tool's option that mends it. An ordinary file has none.
  std::vector<std::string> warnings = {};
  Reserved reserved = {};

  /// Adds warnings, such as of ids that these groups lack, and fills in the next two. With
  /// `drop_ungrouped`, those ids are taken out of `graph` instead.
  NODEVEIL_API void check(const Groups& groups);
  NODEVEIL_API void check(const Groups& groups, bool drop_ungrouped);
  /// Each group with its true size.
  [[nodiscard]] NODEVEIL_API std::vector<Group> groups() const;
  /// How many of the graph's ids are in none.
  [[nodiscard]] NODEVEIL_API std::uint64_t ungrouped() const;
  /// Options under which the strict reader gives the same graph. There are none for a pipe.
  [[nodiscard]] NODEVEIL_API std::optional<ReadOptions> strict_form() const;
};

/// Reads a file with `ReadOptions::guess` set.
NODEVEIL_API Inspection inspect(const std::string& path, const ReadOptions& options = {},
                                const Execution& execution = {});
/// For a graph that is already in memory.
NODEVEIL_API Inspection inspect(const Graph& graph);

}  // namespace nodeveil
