#include "literal/polynomial.hpp"

#include <algorithm>

#include "elementwise/packed.hpp"

namespace nodeveil {

Polynomial plus(Polynomial left, double scale, const Polynomial& right) {
  for (const Term& term : right) left.push_back({scale * term.coefficient, term.monomial});
  return left;
}

RewiringRing::RewiringRing(const Adjacency& graph) : nodes_(static_cast<Node>(graph.nodes())) {
  for (Node j = 0; j < nodes_; ++j) {
    const auto neighbours = j < graph.stored() ? graph.neighbours(j) : std::span<const Node>{};
    for (Node i = j; i < nodes_; ++i) {
      pairs_.push_back({static_cast<char16_t>(i), static_cast<char16_t>(j),
                        std::find(neighbours.begin(), neighbours.end(), i) != neighbours.end()});
    }
  }
}

Monomial RewiringRing::y(Node i, Node j) const {
  return {static_cast<char16_t>(nodes_ + packed_index(nodes_, std::max(i, j), std::min(i, j)))};
}

std::optional<Monomial> RewiringRing::product(const Monomial& left, const Monomial& right) const {
  Monomial all = left + right;
  std::sort(all.begin(), all.end());
  Monomial reduced;
  const auto has = [&](char16_t variable) { return reduced.find(variable) != Monomial::npos; };
  for (const char16_t variable : all) {
    if (variable < nodes_) {
      if (!has(variable)) reduced += variable;
      continue;
    }
    const Pair pair = pairs_[variable - nodes_];
    if (!has(pair.first) || !has(pair.second)) {
      reduced += variable;
    } else if (!pair.joined) {
      return std::nullopt;
    }
  }
  return reduced;
}

std::vector<Monomial> RewiringRing::basis(std::size_t degree) const {
  std::vector<Monomial> found{Monomial{}};
  for (std::size_t at = 0; at < found.size() && found[at].size() < degree; ++at) {
    const Monomial stem = found[at];
    for (std::size_t next = stem.empty() ? 0 : stem.back(); next < nodes_ + pairs_.size(); ++next) {
      const auto longer = product(stem, {static_cast<char16_t>(next)});
      if (longer && longer->size() > stem.size()) found.push_back(*longer);
    }
  }
  return found;
}

}  // namespace nodeveil
