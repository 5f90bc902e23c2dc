// Weak duality for the cap program. With c_e = p_u + p_v - slope, minimising the Lagrangian over
// the boxes of x and y leaves, for any alpha >= 0,
//
//   (alpha + D beta) s  >=  slope t - D sum p + sum_e min(q_e, c_e) - sum_u max(0, load_u - alpha)
//
// where load_u = sum_{e at u} q_e - D w p_u. Outside the working set p = 0 and q = max(0, -slope).

#include <algorithm>
#include <functional>
#include <utility>

#include "score/bounded_sum.hpp"
#include "score/cap_certificate.hpp"

namespace nodeveil {
namespace {

constexpr double max_price = 1e12;
constexpr double min_divisor = 1e-50;

struct BudgetPrice {
  double alpha = 0;
  double bound = 0;
};

/// The alpha of at least `lowest` that makes the bound largest. Any choice would be valid.
BudgetPrice best_budget_price(std::vector<double> loads, double lowest, double numerator,
                              double reach_price) {
  std::erase_if(loads, [&](double load) { return load <= lowest; });
  std::sort(loads.begin(), loads.end(), std::greater{});
  loads.push_back(lowest);
  BudgetPrice best{loads.front(), 0};
  double higher_loads = 0;
  for (std::size_t higher = 0; higher < loads.size(); ++higher) {
    const double alpha = loads[higher];
    const double overload = higher_loads - static_cast<double>(higher) * alpha;
    const double bound = (numerator - overload) / std::max(alpha + reach_price, min_divisor);
    if (bound > best.bound) best = {alpha, bound};
    higher_loads += alpha;
  }
  return best;
}

}  // namespace

double CapLine::at(double other_cap, double edges) const {
  // Under a lower cap, each load is higher by at most the second part of this price.
  const double cap_price = other_cap + discount * std::max(0.0, cap - other_cap);
  BoundedSum numerator;
  numerator.add(constant);
  numerator.add(slope * edges);
  numerator.add(-cap_price * cap_price_sum);
  const double divisor = std::max(budget_price + other_cap * std::max(slope, 0.0), min_divisor);
  return std::max(0.0, numerator.low() / divisor * rounded_down);
}

CapLowerBound certify_lower(const WorkingSet& set, const CapQuery& query, CapDual dual) {
  const double slope = confine(dual.slope, -max_price, max_price);
  const double outside_price = std::max(0.0, -slope);
  std::vector<double>& prices = dual.cap_prices;
  std::vector<BoundedSum> load_sums(set.size + 1);
  BoundedSum price_sum;
  prices.resize(set.size);
  for (Node place = 0; place < set.size; ++place) {
    prices[place] = confine(prices[place], 0, max_price);
    price_sum.add(prices[place]);
    load_sums[place].add(-query.cap * query.discount * prices[place]);
  }
  prices.push_back(0);

  BoundedSum constant;
  constant.add(-slope * static_cast<double>(set.outside_edges));
  dual.edge_prices.resize(set.links.size());
  for (std::size_t index = 0; index < set.links.size(); ++index) {
    const Link link = set.links[index];
    const double ends = prices[link.from] + prices[link.to];
    double& price = dual.edge_prices[index];
    price = link.count > 0 ? confine(price, 0, std::max(0.0, ends - slope)) : 0;
    constant.add(link.count * std::min(price, ends - slope), link.count * (ends + std::abs(slope)));
    load_sums[link.from].add(link.count * price);
    load_sums[link.to].add(link.count * price);
  }
  std::vector<double> loads(set.size);
  for (Node place = 0; place < set.size; ++place) loads[place] = load_sums[place].high();

  const double numerator = constant.low() + slope * query.edges - query.cap * price_sum.high();
  const double reach_price = query.cap * std::max(slope, 0.0);
  const BudgetPrice inside = best_budget_price(loads, 0, numerator, reach_price);
  // Below the price of the largest degree outside, any number of nodes could fail.
  const double lowest =
      std::max(inside.alpha, outside_price * set.top_outside_degree * (1 + 0x1p-40));
  std::vector<NodeLoad> failures = set.overloaded(dual.edge_prices, outside_price, lowest);
  for (const NodeLoad failure : failures) loads.push_back(failure.load);
  const double alpha = best_budget_price(loads, lowest, numerator, reach_price).alpha;
  for (const double load : loads) constant.add(-std::max(0.0, load - alpha));
  return {{constant.low(), slope, price_sum.high(), alpha, query.cap, query.discount},
          inside.bound,
          std::move(failures)};
}

}  // namespace nodeveil
