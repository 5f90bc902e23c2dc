#pragma once

#include "formats/form/form.hpp"
#include "trusted/read/roster.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

/// A roster that is made from the rows lists only those who have an edge. Its names and sizes are
/// public only if the user says that the file's ids are.
inline bool lacks_public_ids(const Graph& graph, const Roster& roster) {
  return !roster.secret && added<AddedSource>(graph.source().reserved).table.end_groups &&
         graph.source().node_count != NodeCount::public_ids;
}

inline Message rows_are_no_public_roster() {
  return "the groups of " + flag("end-groups") +
         " list only those who have an edge, so a release needs " + flag("secret-groups") +
         ", or " + flag("nodes", "file") + " if the file's ids and groups are public";
}

}  // namespace nodeveil
