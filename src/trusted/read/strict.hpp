#pragma once

#include "nodeveil/groups.hpp"
#include "trusted/read/edge_collector.hpp"
#include "trusted/read/id_table.hpp"
#include "trusted/read/records.hpp"

// The strict reader. An id or a group's name is the exact bytes of its field, and all that is kept
// between records is the table of ids. So two files that differ in the records of one id become
// graphs that differ at one node.
namespace nodeveil {

/// `cancelled` is asked before each read.
Records open_records(const std::string& path, const StrictForm& form,
                     std::function<bool()> cancelled = {});

/// Of `options` it takes the node count alone. A record with an empty end gives no edge. `source`
/// gets the rest of its fields here, and `first_rows` is for `inspect`.
Graph read_strict_graph(Records& records, const ReadOptions& options, GraphSource source,
                        std::vector<Edge>& first_rows);

/// In a secret roster, an id with an empty group is in none.
std::vector<Member> read_strict_members(Records& records, bool secret);

}  // namespace nodeveil
