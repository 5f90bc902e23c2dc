#include "score/cap_strategies.hpp"

#include <algorithm>

namespace nodeveil {
namespace {

/// Gives each edge the highest price that still raises the bound.
CapDual with_full_edge_prices(const WorkingSet& set, std::vector<double> prices, double slope) {
  prices.push_back(0);
  CapDual dual{std::move(prices), {}, slope};
  for (const Link link : set.links) {
    dual.edge_prices.push_back(dual.cap_prices[link.from] + dual.cap_prices[link.to] - slope);
  }
  dual.cap_prices.pop_back();
  return dual;
}

/// Raises x until the forced edges fit in t, at a cost of at most their excess. The certificate's
/// own repair scales every node, which costs too much when t leaves almost no room.
void make_room(const WorkingSet& set, double room, std::vector<double>& removed) {
  double forced = 0;
  std::vector<double> largest(set.size);
  for (const Link link : set.links) {
    const double share = link.count > 0 ? forced_share(removed, link) : 0;
    forced += link.count * share;
    double& at_end = largest[std::min(link.from, link.to)];
    at_end = std::max(at_end, share);
  }
  if (forced <= room) return;
  for (Node rank = 0; rank < set.size; ++rank) {
    if (largest[rank] > 0) removed[rank] += (1 - room / forced) * largest[rank] + 0x1p-40;
  }
}

}  // namespace

std::vector<CapDual> simple_duals(const WorkingSet& set, const CapQuery& query) {
  std::vector<double> trimming(set.size);
  std::vector<double> capping(set.size);
  for (Node rank = 0; rank < set.size && set.ranking.degree(rank) > query.cap; ++rank) {
    trimming[rank] = 1 / query.cap;
    capping[rank] = 1 / (set.ranking.degree(rank) - query.cap * query.discount);
  }
  return {{trimming, std::vector<double>(set.links.size()), 1 / query.cap},
          with_full_edge_prices(set, std::vector<double>(set.size),
                                -1.0 / std::max<Node>(set.ranking.degree(set.size / 2), 1)),
          with_full_edge_prices(set, capping, 0)};
}

CapPrimal simple_primal(const WorkingSet& set, const CapQuery& query) {
  CapPrimal primal{std::vector<double>(set.size), std::vector<double>(set.links.size(), 1)};
  std::vector<double> unseen(set.size + 1);  // Edges not shared with a node of higher degree.
  for (Node rank = 0; rank < set.size; ++rank) {
    const double degree = set.ranking.degree(rank);
    if (degree > query.cap) {
      primal.removed[rank] = (degree - query.cap) / (degree - query.cap * query.discount);
    }
  }
  double surplus = static_cast<double>(set.outside_edges) - query.edges;
  for (const Link link : set.links) {
    const double forced = link.count * forced_share(primal.removed, link);
    surplus += forced;
    unseen[std::min(link.from, link.to)] += forced;
  }
  for (Node rank = 0; rank < set.size && surplus > 0; ++rank) {
    if (unseen[rank] <= 0) continue;
    primal.removed[rank] += (1 - primal.removed[rank]) * std::min(1.0, surplus / unseen[rank]);
    surplus -= unseen[rank];
  }
  return primal;
}

CapPrimal shed_optional_edges(const WorkingSet& set, const CapQuery& query, CapPrimal primal) {
  double room = query.edges - static_cast<double>(set.outside_edges);
  make_room(set, std::max(room, 0.0), primal.removed);
  std::vector<double> forced(set.size + 1);
  std::vector<double> optional(set.size + 1);
  std::vector<double>& extra = primal.kept;
  for (std::size_t index = 0; index < extra.size(); ++index) {
    const Link link = set.links[index];
    const double least = forced_share(primal.removed, link);
    extra[index] = std::max(0.0, extra[index] - least);
    for (const Node end : {link.from, link.to}) {
      forced[end] += link.count * least;
      optional[end] += link.count * extra[index];
    }
  }
  const auto share_that_fits = [](double space, double load) {
    return load > 0 ? std::clamp(space / load, 0.0, 1.0) : 1;
  };
  std::vector<double> shares(set.size + 1, 1);
  for (Node rank = 0; rank < set.size; ++rank) {
    const double cap = query.cap * (1 - query.discount * on_grid(primal.removed[rank]));
    shares[rank] = share_that_fits(cap - forced[rank], optional[rank]);
  }
  double wanted = 0;
  for (std::size_t index = 0; index < extra.size(); ++index) {
    const Link link = set.links[index];
    extra[index] *= std::min(shares[link.from], shares[link.to]);
    room -= link.count * forced_share(primal.removed, link);
    wanted += link.count * extra[index];
  }
  const double common = share_that_fits(room, wanted);
  for (std::size_t index = 0; index < extra.size(); ++index) {
    primal.kept[index] = forced_share(primal.removed, set.links[index]) + common * extra[index];
  }
  return primal;
}

}  // namespace nodeveil
