// Repairs any primal point of the cap program into a feasible one, whose k bounds the score.
//
// The one tool: multiplying z_u = 1 - x_u and the y at u by a share in [0, 1] keeps every row
// y >= z_u + z_v - 1, because z_v - 1 <= 0. It breaks no cap either, and mends the cap at u.

#include <algorithm>

#include "score/bounded_sum.hpp"
#include "score/cap_certificate.hpp"

namespace nodeveil {
namespace {

/// For each node, a share with share load <= D (1 - w) + D w share z.
std::vector<double> shares_within_cap(const WorkingSet& set, const CapQuery& query,
                                      const std::vector<double>& z, const std::vector<double>& y) {
  std::vector<BoundedSum> loads(set.size + 1);
  for (std::size_t index = 0; index < set.links.size(); ++index) {
    const Link link = set.links[index];
    loads[link.from].add(link.count * y[index]);
    loads[link.to].add(link.count * y[index]);
  }
  const double allowance = query.cap * (1 - query.discount);
  std::vector<double> shares(set.size + 1, 1);
  for (Node rank = 0; rank < set.size; ++rank) {
    loads[rank].add(-query.cap * query.discount * z[rank]);
    shares[rank] = allowance * rounded_down / std::max(loads[rank].high(), allowance);
  }
  return shares;
}

}  // namespace

double remove_all_bound(const DegreeRanking& ranking, const CapQuery& query) {
  return std::max<double>(ranking.size(), query.edges / query.cap * rounded_up);
}

double certify_upper(const WorkingSet& set, const CapQuery& query, CapPrimal primal) {
  const double fallback = remove_all_bound(set.ranking, query);
  // A node outside is kept whole, so it must obey the cap, and the edges there must fit in t.
  const double room = query.edges - static_cast<double>(set.outside_edges);
  if (set.ranking.degree(set.size) > query.cap || room < 0) return fallback;

  primal.removed.resize(set.size);
  std::vector<double> z(set.size);
  for (Node rank = 0; rank < set.size; ++rank) z[rank] = 1 - on_grid(primal.removed[rank]);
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
  for (Node rank = 0; rank < set.size; ++rank) removed.add(1 - common * shares[rank] * z[rank], 1);
  BoundedSum missing;
  missing.add(room, query.edges);
  missing.add(-common * kept.low());
  return std::min(fallback, std::max(removed.high(), missing.high() / query.cap * rounded_up));
}

}  // namespace nodeveil
