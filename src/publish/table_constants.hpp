#pragma once

namespace nodeveil {

/// What the planner and the estimate of a table assume. They affect accuracy alone.
/// `bench/calibrate_tables` chose them on generated block graphs. A *size* is epsilon n, and a
/// *spread* is the standard deviation of a logarithm.
struct TableConstants {
  // The draw of the whole graph, which shows how busy its busiest nodes are.
  double draw_share = 0.14;         ///< Of epsilon, at a size of 1,000.
  double draw_decay = 0.082;        ///< The share falls as this power of the size.
  double least_draw_size = 60;      ///< With less than this, a draw says too little to be made.
  double nodes_above_draw = 27;     ///< So many nodes, over the draw's epsilon, are above its cap.
  double draw_prior_power = 4.4;    ///< Steeper than a count's, so that the drawn cap varies less.
  double most_node_spread = 1.3;    ///< A larger spread is more often a stray draw than a fact.
  double blind_node_spread = 0.36;  ///< Of the degrees, if there is no draw.

  // A first round, of either the totals within and between groups or else every cell.
  double totals_share = 0.11;        ///< At a size of 100, with 4 groups.
  double totals_decay = 0.27;        ///< The share falls as this power of the size,
  double totals_growth = 0.7;        ///< and rises as this power of the number of groups.
  double pilot_share = 0.069;        ///< For a first round of every cell.
  double least_pilot_signal = 0.61;  ///< It needs a mean cell this many times its noise.

  // The caps and the noise of the last round.
  double nodes_above_cap = 1.4;    ///< Times a cell's noise scale over its cap.
  double least_cap_margin = 0.73;  ///< In spreads above the median degree.
  double cap_caution = 0.24;       ///< A cell is taken to be this many of its spreads larger.
  double within_cap_factor = 1;
  double between_cap_factor = 1;
  double within_weight = 1;   ///< What noise within groups costs, beside noise between them.
  double signal_power = 1.9;  ///< How far epsilon is moved away from cells that noise will drown.

  // The prior.
  double size_power = 1.5;  ///< Edges within a group grow as this power of its size.
  double within_cell_spread = 0.27;
  double between_cell_spread = 1.1;
  double sparsity_power = 0.6;  ///< A total t has the weight t to minus this power.
  double loss_spread = 0.96;    ///< The spread of degrees in the estimate, over the planner's.
  double loss_doubt = 0.2;      ///< How wrong the edges lost to a cap may be, as a share of them.
  double most_quantile = 0.56;  ///< How far above their medians cells may go, to meet their total.

  // The high side of an interval takes the spread of degrees to be this much larger.
  double doubted_spread_factor = 1.8;
  double doubted_spread_margin = 0.23;
};

}  // namespace nodeveil
