// Repairs any primal point of the cap program into a feasible one, whose cost bounds the score.
//
// The one tool: multiplying z_u = 1 - x_u and the y at u by a share in [0, 1] keeps every row
// y >= z_u + z_v - 1, because z_v - 1 <= 0. It breaks no cap either.
//
// 1. Raise each y to what its ends force.
// 2. Give each member the share that mends its cap. An edge takes the smaller share of its ends.
// 3. Where the score needs sum y <= t, give the whole set one more share.
// 4. Give each outside node that is over the cap a share of its own. Beyond a core, none may be.

#include <algorithm>

#include "trusted/certify/bounded_sum.hpp"
#include "trusted/certify/cap/cap_bounds.hpp"

namespace nodeveil {
namespace {

/// A share with share load <= D (1 - w) + D w share z.
double share_within_cap(const CapQuery& query, BoundedSum load, double z) {
  const double allowance = query.cap * (1 - query.discount);
  load.add(-query.cap * query.discount * z);
  return allowance * rounded_down / std::max(load.high(), allowance);
}

std::vector<double> shares_within_cap(const WorkingSet& set, const CapQuery& query,
                                      const std::vector<double>& z, const std::vector<double>& y) {
  std::vector<BoundedSum> loads(set.size + 1);
  for (std::size_t index = 0; index < set.links.size(); ++index) {
    const Link link = set.links[index];
    loads[link.from].add(link.count * y[index]);
    loads[link.to].add(link.count * y[index]);
  }
  std::vector<double> shares(set.size + 1, 1);
  for (Node place = 0; place < set.size; ++place) {
    shares[place] = share_within_cap(query, loads[place], z[place]);
  }
  return shares;
}

/// The cost of a feasible point, rounded up. sum x is within `removed`, and t - sum y is from
/// `least_missing` to `most_missing`.
double cost_of(const CapQuery& query, const BoundedSum& removed, double least_missing,
               double most_missing) {
  if (!query.imputed) return std::max(removed.high(), most_missing / query.cap * rounded_up);
  BoundedSum too_few;
  too_few.add(most_missing);
  too_few.add(-*query.imputed * removed.low());
  BoundedSum too_many;
  too_many.add(-least_missing);
  too_many.add(*query.imputed * removed.high());
  const double distance = std::max(too_few.high(), too_many.high());
  return (removed.high() / 2 + distance / (2 * query.imputed_step())) * rounded_up;
}

}  // namespace

double remove_all_bound(const DegreeRanking& ranking, const CapQuery& query) {
  BoundedSum removed;
  removed.add(static_cast<double>(ranking.most_nodes()));
  return cost_of(query, removed, query.edges, query.edges);
}

CapUpperBound certify_upper(const WorkingSet& set, const CapQuery& query, CapPrimal primal) {
  const double fallback = remove_all_bound(set.ranking, query);
  const double room = query.edges - static_cast<double>(set.outside_edges);
  if (room < 0 && !query.imputed) return {fallback, fallback, {}};

  primal.removed.resize(set.size);
  std::vector<double> z(set.size);
  for (Node place = 0; place < set.size; ++place) z[place] = 1 - on_grid(primal.removed[place]);
  std::vector<double>& y = primal.kept;
  y.resize(set.links.size());
  for (std::size_t index = 0; index < y.size(); ++index) {
    y[index] = std::max(on_grid(y[index]), forced_share(primal.removed, set.links[index]));
  }

  const std::vector<double> shares = shares_within_cap(set, query, z, y);
  BoundedSum kept;
  for (std::size_t index = 0; index < y.size(); ++index) {
    const Link link = set.links[index];
    kept.add(link.count * std::min(shares[link.from], shares[link.to]) * y[index]);
  }
  const double common =
      !query.imputed && room < kept.high() ? room / kept.high() * rounded_down : 1;

  BoundedSum removed;
  for (Node place = 0; place < set.size; ++place)
    removed.add(1 - common * shares[place] * z[place], 1);
  BoundedSum missing;
  missing.add(room, std::max(query.edges, -room));
  missing.add(-common * kept.low());
  // Step 4 lowers sum y by anything from nothing up, so this lower bound stands.
  BoundedSum least_missing;
  least_missing.add(room, query.edges + static_cast<double>(set.outside_edges));
  least_missing.add(-common * kept.high());
  const auto budget = [&] {
    return std::min(fallback, cost_of(query, removed, least_missing.low(), missing.high()));
  };

  CapUpperBound bound{fallback, budget(), set.overloaded(y, 1, query.cap)};
  if (set.unseen_load(y, 1) > query.cap) return bound;
  for (const NodeLoad failure : bound.failures) {
    BoundedSum load;
    load.add(failure.load);
    const double share = share_within_cap(query, load, 1);
    removed.add(1 - share, 1);
    missing.add((1 - share) * failure.load, failure.load);
  }
  bound.value = budget();
  return bound;
}

}  // namespace nodeveil
