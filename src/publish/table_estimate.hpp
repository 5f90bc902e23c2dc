#pragma once

#include "publish/table_constants.hpp"
#include "publish/table_layout.hpp"

// From a table's noisy flows to its cells, by empirical Bayes. It sees nothing else of the graph.
namespace nodeveil {

struct TableEvidence {
  TableLayout layout;
  double node_spread = 0;
  std::vector<Measurement> totals = {};               ///< By part, or none.
  std::vector<std::vector<Measurement>> rounds = {};  ///< Each has every cell.
};

/// What is believed of a number of edges.
struct Belief {
  double edges = 0;
  double spread = 0;  ///< The standard deviation of its logarithm.
};

struct TableBeliefs {
  ByPart<Belief> totals;

  std::vector<Belief> cells;  ///< After a round of cells, these are whole numbers.
};

TableBeliefs estimate_cells(const TableEvidence& evidence, const TableConstants& constants);

}  // namespace nodeveil
