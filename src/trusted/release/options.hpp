#pragma once

#include "nodeveil/estimate.hpp"

namespace nodeveil {

/// What `EstimateOptions::reserved` holds.
struct AddedEstimateOptions {
  double confidence = 0.9;
  std::optional<std::uint64_t> cap;
  std::optional<Groups> groups;
  std::optional<std::string> ledger;
  CertifyOn certify_on = CertifyOn::host;
};

/// One count of the default model, or of a public cap.
struct CountDraw {
  std::uint64_t edges = 0;
  std::uint64_t cap = 0;
  double epsilon = 0;
  std::uint64_t most_edges = 0;  ///< That the public values allow.
};

/// What a table's planner made of its queries.
struct PublishedTable {
  std::vector<GroupPair> cells = {};
  Total total;
  TableSummary summary;
};

/// What `Release::reserved` holds: the draws, and public values. Intervals are made from it alone.
struct AddedRelease {
  EstimateOptions options;  ///< Without the seed or the roster.
  bool cap_is_public = false;
  double confidence = 0.9;
  std::vector<Group> groups;
  std::optional<CountDraw> count;
  std::optional<std::uint64_t> fit_level;  ///< For the random-graph models.
  std::optional<PublishedTable> table;
};

}  // namespace nodeveil
