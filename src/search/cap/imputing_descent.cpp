// The saddle function, with p and q as in trusted/certify/cap/cap_lower.cpp and |slope| <= 1 / 2L:
//
//   sum x / 2 + slope (t - sum y - d sum x)
//     + sum p_u (sum_{e at u} y_e - D + D w x_u) + sum q_e (1 - x_u - x_v - y_e).
//
// Each row has a weight, about the size of its multiplier. A multiplier's step is that weight over
// the sum of its row, and a variable's is 1 over the weighted sum of its column (Pock and
// Chambolle).

#include "search/cap/imputing_descent.hpp"

#include <algorithm>

namespace nodeveil {
namespace {

// A row at a node has this weight over its degree. A multiplier must undo the discount, and so is
// several times 1 over the degree. It must also answer the slope.
constexpr double weight_a_degree = 4;

/// A variable or a multiplier, which is never negative.
struct Coordinate {
  double value = 0;
  double step = 0;
  double sum = 0;  ///< Of its values so far.

  /// Returns the new value, carried on by as much again.
  double move(double direction, double most) {
    const double before = value;
    value = std::min(std::max(value + step * direction, 0.0), most);
    sum += value;
    return 2 * value - before;
  }
};

struct LinkState {
  Coordinate kept;
  Coordinate price;
};

struct NodeState {
  Coordinate removed;
  Coordinate price;
  double extrapolated = 0;
  double edge_prices = 0;  ///< Summed over its edges, as is the next.
  double kept_edges = 0;
};

class Descent {
 public:
  Descent(const WorkingSet& set, const CapQuery& query, const CapPoint& start)
      : set_(set),
        query_(query),
        imputed_(query.imputed.value_or(0)),
        steepest_(1 / (2 * query.imputed_step())),
        nodes_(set.size + 1),
        links_(set.links.size()) {
    const double slope_weight = steepest_ / 2;

    const auto weight_at = [&](Node place) {
      return std::max(weight_a_degree / std::max<double>(set.degree(place), query.cap), steepest_);
    };
    std::vector<double> columns(set.size + 1, slope_weight * imputed_);
    double slope_row = imputed_ * set.size;
    for (std::size_t index = 0; index < links_.size(); ++index) {
      const Link link = set.links[index];
      const bool inside = link.to < set.size;
      const double weight = std::min(weight_at(link.from), weight_at(inside ? link.to : link.from));
      const double caps = weight_at(link.from) + (inside ? weight_at(link.to) : 0);
      links_[index] = {{start.primal.kept[index], 1 / (weight + caps + slope_weight)},
                       {start.dual.edge_prices[index], weight / (inside ? 3 : 2)}};
      slope_row += link.count;
      for (const Node end : {link.from, link.to}) {
        columns[end] += link.count * weight;
        nodes_[end].edge_prices += link.count * start.dual.edge_prices[index];
      }
    }
    for (Node place = 0; place < set.size; ++place) {
      const double weight = weight_at(place);
      nodes_[place].removed = {start.primal.removed[place],
                               1 / (columns[place] + weight * query.cap)};
      nodes_[place].price = {start.dual.cap_prices[place],
                             weight / (set.degree(place) + query.cap)};
    }
    raised_slope_ = {start.dual.slope + steepest_, slope_weight / slope_row};
  }

  void step() {
    const double slope = raised_slope_.value - steepest_;
    const double discounted = query_.cap * query_.discount;
    double missing = query_.edges - static_cast<double>(set_.outside_edges);
    for (NodeState& node : members()) {
      node.extrapolated = node.removed.move(
          node.edge_prices + slope * imputed_ - discounted * node.price.value - 0.5, 1);
      missing -= imputed_ * node.extrapolated;
      node.edge_prices = node.kept_edges = 0;
    }
    for (std::size_t index = 0; index < links_.size(); ++index) {
      const Link link = set_.links[index];
      LinkState& own = links_[index];
      NodeState& from = nodes_[link.from];
      NodeState& to = nodes_[link.to];
      const double kept =
          own.kept.move(slope + own.price.value - from.price.value - to.price.value, 1);
      own.price.move(1 - from.extrapolated - to.extrapolated - kept, 1);
      missing -= link.count * kept;
      for (NodeState* end : {&from, &to}) {
        end->edge_prices += link.count * own.price.value;
        end->kept_edges += link.count * kept;
      }
    }
    for (NodeState& node : members())
      node.price.move(node.kept_edges - query_.cap + discounted * node.extrapolated, HUGE_VAL);
    raised_slope_.move(missing, 2 * steepest_);
  }

  void write_mean(double steps, CapPoint& point) const {
    for (Node place = 0; place < set_.size; ++place) {
      point.primal.removed[place] = nodes_[place].removed.sum / steps;
      point.dual.cap_prices[place] = nodes_[place].price.sum / steps;
    }
    for (std::size_t index = 0; index < links_.size(); ++index) {
      point.primal.kept[index] = links_[index].kept.sum / steps;
      point.dual.edge_prices[index] = links_[index].price.sum / steps;
    }
    point.dual.slope = raised_slope_.sum / steps - steepest_;
  }

 private:
  /// The last place stands for the nodes outside, which stay at 0.
  std::span<NodeState> members() { return std::span(nodes_).first(set_.size); }

  const WorkingSet& set_;
  CapQuery query_;
  double imputed_;
  double steepest_;
  std::vector<NodeState> nodes_;
  std::vector<LinkState> links_;
  Coordinate raised_slope_;  // The slope plus the steepest.
};

}  // namespace

CapPoint descend_imputing(const WorkingSet& set, const CapQuery& query, const CapPoint& start,
                          std::uint64_t steps) {
  CapPoint point = carried_to(set, start);
  Descent descent(set, query, point);
  for (std::uint64_t left = steps; left > 0; --left) descent.step();
  descent.write_mean(static_cast<double>(steps), point);
  return point;
}

}  // namespace nodeveil
