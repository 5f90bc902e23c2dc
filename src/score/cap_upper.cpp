// Repairs any primal point of the cap program into a feasible one, whose k bounds the score.
//
// The one tool: multiplying z_u = 1 - x_u and the y at u by a share in [0, 1] keeps every row
// y >= z_u + z_v - 1, because z_v - 1 <= 0. It breaks no cap either, and mends the cap at u.

#include <algorithm>

#include "score/bounded_sum.hpp"
#include "score/cap_certificate.hpp"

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

}  // namespace

double remove_all_bound(const DegreeRanking& ranking, const CapQuery& query) {
  return std::max<double>(ranking.size(), query.edges / query.cap * rounded_up);
}

CapUpperBound certify_upper(const WorkingSet& set, const CapQuery& query, CapPrimal primal) {
  const double fallback = remove_all_bound(set.ranking, query);
  const double room = query.edges - static_cast<double>(set.outside_edges);
  if (room < 0) return {fallback, fallback, {}};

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
  // One more share, common to the whole set, mends sum y <= t.
  const double common = room < kept.high() ? room / kept.high() * rounded_down : 1;

  BoundedSum removed;
  for (Node place = 0; place < set.size; ++place)
    removed.add(1 - common * shares[place] * z[place], 1);
  BoundedSum missing;
  missing.add(room, query.edges);
  missing.add(-common * kept.low());
  const auto budget = [&] {
    return std::min(fallback, std::max(removed.high(), missing.high() / query.cap * rounded_up));
  };

  CapUpperBound bound{0, budget(), set.overloaded(y, 1, query.cap)};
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
