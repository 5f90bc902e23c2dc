#include "search/cap/cap_strategies.hpp"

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

struct Trimmed {
  std::vector<double> removed;
  std::vector<double> loads;  // Each member's degree, less what earlier members' removal took.
};

/// Removes just enough of each member in turn for it to obey the cap.
Trimmed trim_in_order(const WorkingSet& set, const CapQuery& query) {
  Trimmed trimmed{std::vector<double>(set.size), std::vector<double>(set.size)};
  std::size_t link = set.size;
  for (Node place = 0; place < set.size; ++place) {
    double& load = trimmed.loads[place];
    load = set.degree(place);
    for (; link < set.links.size() && set.links[link].from == place; ++link) {
      load -= trimmed.removed[set.links[link].to];
    }
    if (load > query.cap)
      trimmed.removed[place] = (load - query.cap) / (load - query.cap * query.discount);
  }
  return trimmed;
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
  for (Node place = 0; place < set.size; ++place) {
    if (largest[place] > 0) removed[place] += (1 - room / forced) * largest[place] + 0x1p-40;
  }
}

/// Raises x until the forced edges obey each cap, by Newton's method. Under a discount the
/// certificate's own repair lowers the cap nearly as fast as the load, and so costs far more.
void mend_caps(const WorkingSet& set, const CapQuery& query, std::vector<double>& removed) {
  constexpr int most_passes = 8;
  constexpr double rounding = 0x1p-40;
  for (double& share : removed) share = on_grid(share);
  bool raised = query.discount > 0;
  for (int pass = 0; raised && pass < most_passes; ++pass) {
    std::vector<double> loads(set.size + 1);
    std::vector<double> forced_edges(set.size + 1);
    for (const Link link : set.links) {
      const double share = forced_share(removed, link);
      for (const Node end : {link.from, link.to}) {
        loads[end] += link.count * share;
        forced_edges[end] += share > 0 ? link.count : 0;
      }
    }
    raised = false;
    for (Node place = 0; place < set.size; ++place) {
      const double excess = loads[place] - query.cap * (1 - query.discount * removed[place]);
      if (!(excess > rounding * query.cap)) continue;
      removed[place] += excess / (forced_edges[place] - query.cap * query.discount);
      raised = true;
    }
  }
}

/// The prices of the imputing score at a slope, if no two members were joined. A member above the
/// cap is then trimmed, so its load just meets alpha.
CapDual imputing_dual(const WorkingSet& set, const CapQuery& query,
                      const std::vector<double>& loads, double slope) {
  const double alpha = 0.5 - slope * query.imputed.value_or(0);
  std::vector<double> prices(set.size);
  for (Node place = 0; place < set.size; ++place) {
    const double degree = set.degree(place);
    if (loads[place] > query.cap)
      prices[place] = std::max(0.0, alpha + slope * degree) / (degree - query.cap * query.discount);
  }
  return with_full_edge_prices(set, std::move(prices), slope);
}

}  // namespace

std::vector<CapDual> simple_duals(const WorkingSet& set, const CapQuery& query) {
  const std::vector<double> loads = trim_in_order(set, query).loads;
  if (query.imputed) {
    const double slope = 1 / (2 * query.imputed_step());
    return {imputing_dual(set, query, loads, slope), imputing_dual(set, query, loads, -slope),
            imputing_dual(set, query, loads, 0)};
  }
  if (set.size == 0) return {{{}, {}, 1 / query.cap}};
  std::vector<double> trimming(set.size);
  std::vector<double> capping(set.size);
  for (Node place = 0; place < set.size; ++place) {
    if (set.degree(place) > query.cap) trimming[place] = 1 / query.cap;
    if (loads[place] > query.cap)
      capping[place] = 1 / (set.degree(place) - query.cap * query.discount);
  }
  return {
      {trimming, std::vector<double>(set.links.size()), 1 / query.cap},
      with_full_edge_prices(set, std::vector<double>(set.size), -1.0 / set.degree(set.size / 2)),
      with_full_edge_prices(set, capping, 0)};
}

CapPrimal simple_primal(const WorkingSet& set, const CapQuery& query) {
  CapPrimal primal{trim_in_order(set, query).removed, std::vector<double>(set.links.size(), 1)};
  if (query.imputed) return primal;
  std::vector<double> unseen(set.size + 1);  // Edges not shared with an earlier member.
  double surplus = static_cast<double>(set.outside_edges) - query.edges;
  for (const Link link : set.links) {
    const double forced = link.count * forced_share(primal.removed, link);
    surplus += forced;
    unseen[std::min(link.from, link.to)] += forced;
  }
  for (Node place = 0; place < set.size && surplus > 0; ++place) {
    if (unseen[place] <= 0) continue;
    primal.removed[place] += (1 - primal.removed[place]) * std::min(1.0, surplus / unseen[place]);
    surplus -= unseen[place];
  }
  return primal;
}

CapPrimal shed_optional_edges(const WorkingSet& set, const CapQuery& query, CapPrimal primal) {
  mend_caps(set, query, primal.removed);
  double room = query.edges - static_cast<double>(set.outside_edges);
  if (query.imputed) {
    for (const double share : primal.removed) room -= *query.imputed * on_grid(share);
  } else {
    make_room(set, std::max(room, 0.0), primal.removed);
  }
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
  for (Node place = 0; place < set.size; ++place) {
    const double cap = query.cap * (1 - query.discount * on_grid(primal.removed[place]));
    shares[place] = share_that_fits(cap - forced[place], optional[place]);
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
