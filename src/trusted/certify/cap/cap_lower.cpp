// Weak duality for the cap program. Take any feasible x and y, any prices p, q and alpha that are
// not negative, and any slope.
//
// 1. Start from the cost  G = alpha sum x + slope (t - sum y).
// 2. Subtract p_u (D - D w x_u - sum_{e at u} y_e) and q_e (y_e + x_u + x_v - 1). None is negative.
// 3. Collect terms, with c_e = p_u + p_v - slope and load_u = sum_{e at u} q_e - D w p_u:
//      G >= slope t - D sum p + sum_e (q_e + y_e (c_e - q_e)) + sum_u x_u (alpha - load_u).
// 4. Each y_e and x_u lies in [0, 1], so take each term at its worse end:
//      G >= slope t - D sum p + sum_e min(q_e, c_e) - sum_u max(0, load_u - alpha).
// 5. At the best x and y, G is at most a multiple of the score s. Divide by it.
//
// Outside the working set p = 0 and q = max(0, -slope).

#include <algorithm>
#include <functional>
#include <utility>

#include "trusted/certify/cap/cap_bounds.hpp"

namespace nodeveil {
namespace {

constexpr double max_price = 1e12;
constexpr double min_divisor = 1e-50;

/// Step 5, rounded up.
double score_multiple(const CapQuery& query, double alpha, double slope) {
  // Here sum x <= s and 0 <= t - sum y <= D s.
  if (!query.imputed) return std::max(alpha + query.cap * std::max(slope, 0.0), min_divisor);
  // With r = t - sum y - d sum x, G = (alpha + slope d) sum x + slope r and s = sum x / 2 + |r| /
  // 2L.
  const double shift = slope * *query.imputed;
  const double node_price = alpha + shift + 0x1p-50 * (alpha + std::abs(shift));
  return std::max({2 * node_price, 2 * query.imputed_step() * std::abs(slope), min_divisor});
}

/// Any numbers become prices. A q above c_e would gain nothing in step 4.
void make_valid(const WorkingSet& set, CapDual& dual) {
  dual.slope = confine(dual.slope, -max_price, max_price);
  dual.cap_prices.resize(set.size);
  for (double& price : dual.cap_prices) price = confine(price, 0, max_price);
  dual.cap_prices.push_back(0);  // The place for all nodes outside.
  dual.edge_prices.resize(set.links.size());
  for (std::size_t index = 0; index < set.links.size(); ++index) {
    const Link link = set.links[index];
    const double most = dual.cap_prices[link.from] + dual.cap_prices[link.to] - dual.slope;
    double& price = dual.edge_prices[index];
    price = link.count > 0 ? confine(price, 0, std::max(0.0, most)) : 0;
  }
}

/// sum_e min(q_e, c_e). An edge with no end in the set has c = -slope <= q.
BoundedSum edge_terms(const WorkingSet& set, const CapDual& dual) {
  BoundedSum sum;
  sum.add(-dual.slope * static_cast<double>(set.outside_edges));
  for (std::size_t index = 0; index < set.links.size(); ++index) {
    const Link link = set.links[index];
    const double ends = dual.cap_prices[link.from] + dual.cap_prices[link.to];
    sum.add(link.count * std::min(dual.edge_prices[index], ends - dual.slope),
            link.count * (ends + std::abs(dual.slope)));
  }
  return sum;
}

/// The members' loads, rounded up.
std::vector<double> member_loads(const WorkingSet& set, const CapQuery& query,
                                 const CapDual& dual) {
  std::vector<BoundedSum> sums(set.size + 1);
  for (std::size_t index = 0; index < set.links.size(); ++index) {
    const Link link = set.links[index];
    sums[link.from].add(link.count * dual.edge_prices[index]);
    sums[link.to].add(link.count * dual.edge_prices[index]);
  }
  std::vector<double> loads(set.size);
  for (Node place = 0; place < set.size; ++place) {
    sums[place].add(-query.cap * query.discount * dual.cap_prices[place]);
    loads[place] = sums[place].high();
  }
  return loads;
}

struct BudgetPrice {
  double alpha = 0;
  double bound = 0;
};

/// The alpha of at least `lowest` that makes the bound largest. Any such choice would be valid.
/// `numerator` is step 4 without its last sum.
BudgetPrice best_budget_price(const CapQuery& query, double slope, std::vector<double> loads,
                              double lowest, double numerator) {
  // Up to here a higher alpha leaves the multiple as it is.
  if (query.imputed)
    lowest = std::max(lowest, query.imputed_step() * std::abs(slope) - slope * *query.imputed);
  std::erase_if(loads, [&](double load) { return load <= lowest; });
  std::sort(loads.begin(), loads.end(), std::greater{});
  loads.push_back(lowest);
  BudgetPrice best{loads.front(), 0};
  double higher_loads = 0;
  for (std::size_t higher = 0; higher < loads.size(); ++higher) {
    const double alpha = loads[higher];
    const double overload = higher_loads - static_cast<double>(higher) * alpha;
    const double bound = (numerator - overload) / score_multiple(query, alpha, slope);
    if (bound > best.bound) best = {alpha, bound};
    higher_loads += alpha;
  }
  return best;
}

}  // namespace

double CapLine::over(const CapQuery& first, const CapQuery& last) const {
  // Under a lower cap, load_u is higher by w p_u times the difference.
  const double cap_price = first.cap + first.discount * std::max(0.0, cap - first.cap);
  BoundedSum numerator;
  numerator.add(constant);
  numerator.add(slope * (slope > 0 ? first.edges : last.edges));
  numerator.add(-cap_price * cap_price_sum);
  // The multiple is convex in d, so it is largest at an end.
  const double multiple = std::max(score_multiple(first, budget_price, slope),
                                   score_multiple(last, budget_price, slope));
  return std::max(0.0, numerator.low() / multiple * rounded_down);
}

CapLowerBound certify_lower(const WorkingSet& set, const CapQuery& query, CapDual dual) {
  make_valid(set, dual);
  BoundedSum price_sum;
  for (const double price : dual.cap_prices) price_sum.add(price);
  BoundedSum constant = edge_terms(set, dual);
  std::vector<double> loads = member_loads(set, query, dual);

  // A node outside the set is left out of the last sum only if its load is at most alpha. Below the
  // price of the largest degree outside, any number of them could fail that. In the imputing score,
  // only those above the cap can. A node beyond a core must pass, since it cannot be listed.
  const double numerator = constant.low() + dual.slope * query.edges - query.cap * price_sum.high();
  const BudgetPrice inside = best_budget_price(query, dual.slope, loads, 0, numerator);
  const double outside_price = std::max(0.0, -dual.slope);
  const double safe_price = outside_price * set.top_outside_degree * (1 + 0x1p-40);
  const double lowest = std::max({inside.alpha, query.imputed ? 0 : safe_price,
                                  set.unseen_load(dual.edge_prices, outside_price)});
  std::vector<NodeLoad> failures = set.overloaded(dual.edge_prices, outside_price, lowest);
  for (const NodeLoad failure : failures) loads.push_back(failure.load);

  const double alpha = best_budget_price(query, dual.slope, loads, lowest, numerator).alpha;
  for (const double load : loads) constant.add(-std::max(0.0, load - alpha));
  return {{constant.low(), dual.slope, price_sum.high(), alpha, query.cap},
          inside.bound,
          std::move(failures)};
}

}  // namespace nodeveil
