#pragma once

#include "formats/guess/table_head.hpp"
#include "nodeveil/graph.hpp"
#include "trusted/read/id_table.hpp"

namespace nodeveil {

/// All that was seen while a file was read.
struct Reading {
  const Graph& graph;
  const ReadOptions& options;
  const Form& form;
  const std::vector<Row>& rows;  ///< A table's first rows, with any header.
  std::uint64_t first_row_line;
  const std::vector<std::string>& comments;  ///< The first of those whose mark touches a word.
};

/// Signs of a misread, each with the option that mends it.
std::vector<std::string> warnings_about(const Reading& reading);

/// The part of those that is about surveys and logs, for a table with a row.
std::vector<std::string> warnings_about_surveys(const Reading& reading);
/// Whether programs write this for a missing value.
bool is_blank_word(std::string_view id);

struct Roster;

struct GroupFindings {
  std::uint64_t ungrouped = 0;         ///< The graph's ids that are in no named group.
  std::optional<std::string> lacking;  ///< A warning, if a public roster lacks some of them.
  std::vector<std::string> warnings;
};

GroupFindings findings_about(const Graph& graph, const Roster& roster);

/// Signs of a misread by the strict reader.
std::vector<std::string> warnings_about_strict(const Graph& graph, const Row& header);

}  // namespace nodeveil
