#include "trusted/certify/cap/working_set.hpp"

#include <algorithm>

#include "trusted/certify/bounded_sum.hpp"

namespace nodeveil {
namespace {

/// A load outside is `elsewhere` on each edge, plus a premium at most once for each member.
class LoadBound {
 public:
  LoadBound(std::span<const double> by_member, double elsewhere) : elsewhere_(elsewhere) {
    for (const double weight : by_member) {
      const double premium = std::max(0.0, weight - elsewhere);
      premiums_.add(premium);
      top_premium_ = std::max(top_premium_, premium);
    }
  }

  /// It rises with the degree.
  [[nodiscard]] double at(double degree) const {
    const double rounding =
        elsewhere_ == 1 && top_premium_ == 0 ? 1 : rounded_up;  // Counts are exact.
    return (degree * elsewhere_ + std::min(premiums_.high(), degree * top_premium_)) * rounding;
  }

 private:
  double elsewhere_;
  BoundedSum premiums_;
  double top_premium_ = 0;
};

}  // namespace

WorkingSet::Parts::Parts(const DegreeRanking& ranking, std::span<const Node> nodes)
    : outside_edges(ranking.edges()) {
  std::vector<bool> taken(ranking.known().stored());
  for (const Node node : nodes) {
    if (node >= taken.size() || taken[node] || ranking.degree(node) == 0) continue;
    taken[node] = true;
    members.push_back(node);
  }
  const auto size = static_cast<Node>(members.size());
  places.assign(taken.size(), size);
  for (Node place = 0; place < size; ++place) {
    places[members[place]] = place;
    links.push_back({place, size, ranking.degree(members[place])});
  }
  for (Node place = 0; place < size; ++place) {
    for (const Node neighbour : ranking.known().neighbours(members[place])) {
      const Node other = places[neighbour];
      if (other < size) --links[place].count;
      if (other < place) links.push_back({place, other, 1});
    }
  }
  for (const Link link : links) outside_edges -= link.count;
  const std::span<const Node> ranked = ranking.nodes();
  const auto top =
      std::find_if(ranked.begin(), ranked.end(), [&](Node v) { return places[v] == size; });
  top_outside_degree = top != ranked.end() ? ranking.degree(*top) : ranking.unseen_degree();
}

std::vector<NodeLoad> WorkingSet::overloaded(const std::vector<double>& by_link, double elsewhere,
                                             double limit) const {
  const LoadBound most({by_link.data(), size}, elsewhere);
  std::vector<NodeLoad> found;
  for (const Node node : ranking.nodes()) {
    const double degree = ranking.degree(node);
    if (most.at(degree) <= limit) break;  // Degrees only fall from here.
    if (places[node] != size) continue;
    double load =
        (degree - ranking.known().degree(node)) * elsewhere;  // No unseen node is a member.
    for (const Node other : ranking.known().neighbours(node)) {
      load += places[other] < size ? by_link[places[other]] : elsewhere;
    }
    load *= 1 + degree * 0x1p-51;  // Each operation rounds by at most 2^-53 of the total.
    if (load > limit) found.push_back({node, load});
  }
  return found;
}

double WorkingSet::unseen_load(const std::vector<double>& by_link, double elsewhere) const {
  if (ranking.unseen_degree() == 0) return 0;
  return LoadBound({by_link.data(), size}, elsewhere).at(ranking.unseen_degree());
}

}  // namespace nodeveil
