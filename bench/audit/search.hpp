#pragma once

#include <numeric>
#include <random>

#include "exact.hpp"

// Searches for the neighbouring graphs whose distributions differ most.
namespace nodeveil::audit {

/// Row v has a bit for each neighbour below v. The last node is the one that is rewired.
using Rows = std::vector<std::uint64_t>;

inline std::vector<Edge> edges_of(const Rows& rows) {
  std::vector<Edge> edges;
  for (Node node = 0; node < rows.size(); ++node) {
    for (Node other = 0; other < node; ++other) {
      if ((rows[node] >> other & 1) != 0) edges.push_back({node, other});
    }
  }
  return edges;
}

inline Graph graph_of(const Rows& rows) { return Graph::from_edges(rows.size(), edges_of(rows)); }

struct Pair {
  std::array<Rows, 2> graphs;
  double share = 0;
};

inline const Pair& worse(const Pair& first, const Pair& second) {
  return second.share > first.share ? second : first;
}

inline std::uint64_t all_below(std::size_t node) { return (std::uint64_t{1} << node) - 1; }

/// The least relabelling, which isomorphic graphs share.
inline Rows canonical(const Rows& rows) {
  const std::vector<Edge> edges = edges_of(rows);
  std::vector<Node> labels(rows.size());
  std::iota(labels.begin(), labels.end(), 0);
  Rows least = rows;
  while (std::ranges::next_permutation(labels).found) {
    Rows relabelled(rows.size());
    for (const Edge edge : edges) {
      const auto [low, high] = std::minmax(labels[edge.from], labels[edge.to]);
      relabelled[high] |= std::uint64_t{1} << low;
    }
    least = std::min(least, relabelled);
  }
  return least;
}

/// Every neighbouring pair on this many nodes, up to isomorphism.
inline Pair worst_of_all(const Mechanism& mechanism, std::size_t nodes) {
  std::map<Rows, Distributions> known;
  Pair worst;
  const std::size_t last = nodes - 1;
  for (std::uint64_t code = 0; code <= all_below(last * (last - 1) / 2); ++code) {
    Rows rows(nodes);
    for (std::size_t node = 1; node < last; ++node)
      rows[node] = code >> (node * (node - 1) / 2) & all_below(node);
    std::vector<std::pair<Rows, const Distributions*>> rewirings;
    for (rows[last] = 0; rows[last] <= all_below(last); ++rows[last]) {
      const auto [entry, is_new] = known.try_emplace(canonical(rows));
      if (is_new) entry->second = mechanism(graph_of(rows));
      for (const auto& [other, distributions] : rewirings)
        worst = worse(worst, {{other, rows}, share_of_epsilon(*distributions, entry->second)});
      rewirings.emplace_back(rows, &entry->second);
    }
  }
  return worst;
}

/// The other nodes form nothing, a star, a clique, a half clique, or a ring lattice whose degree or
/// edge count is at the edge of a stratum. The last node joins no one, or everyone.
inline std::vector<Pair> starting_pairs(std::size_t nodes, const Domain& domain) {
  const std::size_t others = nodes - 1;
  const auto lattice = [&](std::uint64_t edges) {
    Rows rows(nodes);
    for (std::uint64_t edge = 0; edge < std::min(edges, others * (others - 1) / 2); ++edge) {
      const std::size_t from = edge % others;
      const std::size_t to = (from + 1 + edge / others) % others;
      rows[std::max(from, to)] |= std::uint64_t{1} << std::min(from, to);
    }
    return rows;
  };
  const std::size_t middle = domain.strata.size() / 2;
  std::vector<Rows> shapes{
      Rows(nodes),
      Rows(nodes, 1),
      lattice(nodes * nodes),
      Rows(nodes),
      lattice(domain.strata[middle].last),
      lattice(static_cast<std::uint64_t>(domain.parameters[middle]) * others / 2)};
  shapes[1][0] = 0;
  for (std::size_t node = 0; node < others / 2; ++node) shapes[3][node] = all_below(node);
  std::vector<Pair> pairs;
  for (const Rows& shape : shapes) {
    Pair& pair = pairs.emplace_back(Pair{{shape, shape}});
    pair.graphs[0][others] = 0;
    pair.graphs[1][others] = all_below(others);
  }
  return pairs;
}

/// Takes `steps` from each start, and as many again from the worst pair that they found.
inline Pair climb(const Mechanism& mechanism, const std::vector<Pair>& starts,
                  std::uint64_t steps) {
  std::mt19937_64 random(1);
  const auto climb_from = [&](Pair pair) {
    std::array<Distributions, 2> found{mechanism(graph_of(pair.graphs[0])),
                                       mechanism(graph_of(pair.graphs[1]))};
    pair.share = share_of_epsilon(found[0], found[1]);
    const std::size_t last = pair.graphs[0].size() - 1;
    for (std::uint64_t step = 0; step < steps; ++step) {
      // One edge or a run of them flips: at the last node in one graph, or elsewhere in both.
      const std::size_t node = random() % 2 == 0 ? last : 1 + random() % (last - 1);
      const std::uint64_t flips =
          random() % 2 == 0 ? std::uint64_t{1} << random() % node : all_below(1 + random() % node);
      const std::size_t only = node == last ? random() % 2 : 2;
      Pair next = pair;
      auto next_found = found;
      for (std::size_t side = 0; side < 2; ++side) {
        if (only != side && only != 2) continue;
        next.graphs.at(side)[node] ^= flips;
        next_found.at(side) = mechanism(graph_of(next.graphs.at(side)));
      }
      next.share = share_of_epsilon(next_found[0], next_found[1]);
      if (next.share < pair.share) continue;
      pair = std::move(next);
      found = std::move(next_found);
    }
    return pair;
  };
  Pair worst;
  for (const Pair& start : starts) worst = worse(worst, climb_from(start));
  return climb_from(worst);
}

}  // namespace nodeveil::audit
