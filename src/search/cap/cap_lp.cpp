#include "search/cap/cap_lp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace nodeveil {
namespace {

/// Carries values by link from a set of `from_size` nodes to `set`. New links get `fill`.
std::vector<double> carry_links(const std::vector<double>& values, std::size_t from_size,
                                const WorkingSet& set, double fill) {
  std::vector<double> carried(set.links.size(), fill);
  for (std::size_t link = 0; link < carried.size(); ++link) {
    const std::size_t inside = from_size + link - set.size;
    // An edge that has just come inside was part of its older end's merged link.
    const std::size_t merged = link < set.size ? link : set.links[link].to;
    if (link >= set.size && inside < values.size()) {
      carried[link] = values[inside];
    } else if (merged < from_size) {
      carried[link] = values[merged];
    }
  }
  return carried;
}

}  // namespace

CapPoint carried_to(const WorkingSet& set, CapPoint point) {
  const std::size_t from_size = point.primal.removed.size();
  point.primal.kept = carry_links(point.primal.kept, from_size, set, 1);
  point.dual.edge_prices =
      carry_links(point.dual.edge_prices, from_size, set, std::max(0.0, -point.dual.slope));
  point.primal.removed.resize(set.size);
  point.dual.cap_prices.resize(set.size);
  return point;
}

// A row's squared scale is about its multiplier over its slack, so that one penalty suits them
// all: an edge at a node of degree d is worth about 1 / d nodes. The small factors were fitted on
// generated graphs.
CapLp::CapLp(const WorkingSet& set, const CapQuery& query)
    : set_(set), query_(query), scales_(reach_row() + 1, 1) {
  const auto degree = [&](Node place) { return static_cast<double>(set.degree(place)); };
  double squared_degrees = 0;
  for (std::size_t index = 0; index < set.links.size(); ++index) {
    const Link link = set.links[index];
    scales_[y_at(index)] = scales_[edge_row(index)] =
        std::sqrt(std::max<Node>(link.count, 1) / degree(link.from));
    squared_degrees += link.count * degree(link.from);
  }
  for (Node place = 0; place < set.size; ++place) scales_[cap_row(place)] = 1.5 / degree(place);
  scales_[budget_row()] = 1 / std::sqrt(set.size);
  scales_[ceiling_row()] = 2 / std::sqrt(squared_degrees);
  scales_[reach_row()] = std::min(scales_[ceiling_row()], 2 * scales_[budget_row()] / query.cap);
  if (query.imputed) scales_[ceiling_row()] = scales_[reach_row()] /= 2;
}

// The imputing score has the rows 2 L (k - sum x / 2) +- (sum y + d sum x - t) >= 0 instead.
double CapLp::removed_factor(double sign) const {
  return query_.imputed ? sign * *query_.imputed - query_.imputed_step() : 0;
}

double CapLp::budget_factor(double sign) const {
  return query_.imputed ? 2 * query_.imputed_step() : (sign > 0 ? query_.cap : 0);
}

SparseMatrix CapLp::unscaled_rows() const {
  SparseMatrix matrix;
  matrix.columns = k_at() + 1;
  const auto put = [&](std::size_t column, double value) {
    if (value == 0) return;
    matrix.indices.push_back(static_cast<std::uint32_t>(column));
    matrix.values.push_back(value);
  };
  const auto end_row = [&] { matrix.row_starts.push_back(matrix.indices.size()); };
  const std::vector<Link>& links = set_.links;
  const auto put_count = [&](double sign) {
    for (std::size_t link = 0; link < links.size(); ++link)
      put(y_at(link), sign * links[link].count);
  };

  for (std::size_t column = 0; column < k_at(); ++column) {
    put(column, 1);
    end_row();
  }
  std::vector<std::vector<std::size_t>> links_at(set_.size);
  for (std::size_t link = 0; link < links.size(); ++link) {  // y + x_u + x_v - 1 >= 0
    put(y_at(link), 1);
    for (const Node end : {links[link].from, links[link].to}) {
      if (end == set_.size) continue;
      put(end, 1);
      links_at[end].push_back(link);
    }
    end_row();
  }
  for (Node place = 0; place < set_.size; ++place) {  // D - D w x - sum y >= 0
    put(place, -query_.cap * query_.discount);
    for (const std::size_t link : links_at[place]) put(y_at(link), -1.0 * links[link].count);
    end_row();
  }
  const auto put_removed = [&](double factor) {
    for (Node place = 0; place < set_.size; ++place) put(place, factor);
  };
  put_removed(-node_cost());  // k - cost sum x >= 0
  put(k_at(), 1);
  end_row();
  for (const double sign : {-1.0, 1.0}) {  // t - sum y >= 0, and sum y + D k - t >= 0
    put_removed(removed_factor(sign));
    put_count(sign);
    put(k_at(), budget_factor(sign));
    end_row();
  }
  return matrix;
}

std::shared_ptr<const SparseOperator> CapLp::matrix() const {
  SparseMatrix rows = unscaled_rows();
  for (std::size_t row = 0; row < scales_.size(); ++row) {
    for (std::size_t at = rows.row_starts[row]; at < rows.row_starts[row + 1]; ++at) {
      rows.values[at] *= scales_[row];
    }
  }
  return std::make_shared<SparseOperator>(std::move(rows));
}

Problem CapLp::problem(std::shared_ptr<const SparseOperator> matrix) const {
  std::vector<double> offset(scales_.size());
  std::fill(offset.data() + edge_row(0), offset.data() + cap_row(0), -1);
  std::fill(offset.data() + cap_row(0), offset.data() + budget_row(), query_.cap);
  offset[ceiling_row()] = query_.edges - static_cast<double>(set_.outside_edges);
  offset[reach_row()] = -offset[ceiling_row()];
  for (std::size_t row = 0; row < offset.size(); ++row) offset[row] *= scales_[row];

  Problem problem{SparseAffine{std::move(matrix), std::move(offset)}, {}, {}};
  problem.cones.box_lower.resize(k_at());
  problem.cones.box_upper.assign(scales_.data(), scales_.data() + k_at());
  problem.cones.non_negative = scales_.size() - k_at();
  problem.cost.resize(k_at());
  problem.cost.push_back(1);
  return problem;
}

Iterate CapLp::iterate_from(const CapPoint& earlier) const {
  const CapPoint point = carried_to(set_, earlier);
  const double slope = point.dual.slope;
  Iterate start{point.primal.removed, {}, std::vector<double>(scales_.size()), point.penalty};
  const std::vector<double>& kept = point.primal.kept;
  start.variables.insert(start.variables.end(), kept.begin(), kept.end());
  start.variables.push_back(point.budget);

  // The boxes take the multipliers that make the Lagrangian stationary.
  std::vector<double>& dual = start.dual;
  std::vector<double> prices = point.dual.cap_prices;

  prices.push_back(0);
  dual[reach_row()] = std::clamp(slope, 0.0, 1 / budget_factor(1));
  dual[ceiling_row()] = std::max(0.0, -slope);
  dual[budget_row()] = std::max(
      0.0, 1 - budget_factor(1) * dual[reach_row()] - budget_factor(-1) * dual[ceiling_row()]);
  const double node_price = node_cost() * dual[budget_row()] -
                            removed_factor(1) * dual[reach_row()] -
                            removed_factor(-1) * dual[ceiling_row()];
  for (Node place = 0; place < set_.size; ++place) {
    dual[cap_row(place)] = prices[place];
    dual[place] = node_price + query_.cap * query_.discount * prices[place];
  }

  for (std::size_t index = 0; index < set_.links.size(); ++index) {
    const Link link = set_.links[index];
    const double price = link.count * point.dual.edge_prices[index];
    dual[edge_row(index)] = price;
    dual[y_at(index)] = link.count * (prices[link.from] + prices[link.to] - slope) - price;
    dual[link.from] -= price;
    if (link.to < set_.size) dual[link.to] -= price;
  }
  for (std::size_t row = 0; row < dual.size(); ++row) dual[row] /= scales_[row];
  return start;
}

CapPoint CapLp::point_of(const AdmmSolver& solver) const {
  const std::vector<double> variables = solver.variables();
  std::vector<double> dual = solver.dual();
  for (std::size_t row = 0; row < dual.size(); ++row) dual[row] *= scales_[row];
  for (std::size_t link = 0; link < set_.links.size(); ++link) {
    dual[edge_row(link)] /= std::max<Node>(set_.links[link].count, 1);
  }
  std::vector<double> boxed = solver.slack();
  for (std::size_t row = 0; row < k_at(); ++row) boxed[row] /= scales_[row];
  const auto slice = [](const std::vector<double>& values, std::size_t first, std::size_t end) {
    return std::vector<double>(values.data() + first, values.data() + end);
  };
  return {{slice(boxed, 0, y_at(0)), slice(boxed, y_at(0), k_at())},
          {slice(dual, cap_row(0), budget_row()), slice(dual, edge_row(0), cap_row(0)),
           dual[reach_row()] - dual[ceiling_row()]},
          variables.back(),
          solver.penalty()};
}

}  // namespace nodeveil
