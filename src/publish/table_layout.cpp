#include "publish/table_layout.hpp"

#include <cmath>

namespace nodeveil {

TableLayout::TableLayout(std::vector<GroupSize> group_sizes, double size_power)
    : sizes(std::move(group_sizes)) {
  ByPart<double> shares{};
  for (std::size_t from = 0; from < sizes.size(); ++from) {
    const GroupSize own = sizes[from];
    nodes += own.likely;
    for (std::size_t to = from; to < sizes.size(); ++to) {
      const GroupSize other = sizes[to];
      Pair cell{from,
                to,
                {{own.likely, other.most, other.most},
                 {other.likely, own.most, own.most},
                 false,
                 own.most * other.most},
                own.likely * other.likely};
      if (from == to) {
        const BlockEnd side{own.likely, own.most - 1, own.most - 1};
        cell.block = {side, side, true, own.most * (own.most - 1) / 2};
        cell.share = (own.likely - 1) * std::pow(own.likely, size_power - 1);
      }
      pairs[cell.part()] += cell.block.pairs;
      shares[cell.part()] += cell.share;
      cells.push_back(cell);
    }
  }
  for (Pair& cell : cells) cell.share = cell.share > 0 ? cell.share / shares[cell.part()] : 0;
}

TablePlan TableLayout::plan_of_cells() const {
  TablePlan plan(sizes.size());
  plan.counts.resize(cells.size());
  for (std::size_t at = 0; at < cells.size(); ++at) plan.assign(cells[at].from, cells[at].to, at);
  return plan;
}

}  // namespace nodeveil
