#pragma once

#include "formats/form/table_top.hpp"

namespace nodeveil {

/// A table's form, as far as the options, its name, its banner and its header give it.
struct TableDraft {
  Form form;
  bool header_in_doubt = false;
  bool columns_in_doubt = false;
  bool ends_named = false;   ///< By an option, a banner or a header, and not by default.
  bool spreadsheet = false;  ///< Such files usually have a header, and edge lists do not.
};

/// Reads nothing.
TableDraft draft_table(LineReader& lines, const ReadOptions& options);

/// The format that a table with this form is reported as.
Format table_format(const TableDraft& draft);

inline Message give_columns() {
  return flag("columns", "A,B") + " for the two ends (or " + flag("format", "adjacency-list") +
         " or another, if this is no edge list; an adjacency matrix is not read)";
}

}  // namespace nodeveil
