#pragma once

#include <map>
#include <numeric>

#include "nodeveil/core.hpp"
#include "trusted/certify/cap/known_graph.hpp"

// A graph in memory as a source of cores, to compare the two ways of releasing it.
namespace nodeveil::audit {

inline Core core_of(const Adjacency& graph, std::uint64_t asked) {
  const DegreeRanking ranking(graph);
  const auto size = static_cast<Node>(std::min<std::uint64_t>(asked, ranking.size()));
  Core core{graph.edges()};
  std::vector<Node> places(graph.stored(), size);
  for (Node place = 0; place < size; ++place) {
    const Node node = ranking.nodes()[place];
    core.degrees.push_back(graph.degree(node));
    for (const Node other : graph.neighbours(node)) {
      if (places[other] < size) core.inner_edges.push_back({places[other], place});
    }
    places[node] = place;
  }
  if (size < ranking.size()) core.outside_degree = graph.degree(ranking.nodes()[size]);
  return core;
}

/// The graph must outlive it.
inline CoreSource source_of(const Graph& graph, std::uint64_t first_size) {
  return {[&graph](std::uint64_t nodes) { return core_of(Adjacency::of(graph), nodes); },
          graph.nodes(), first_size};
}

/// Node v is in the group v mod `groups`.
inline TableCore table_core_of(const Adjacency& graph, Node groups, const TableCaps& asked) {
  TableCore core{std::vector<std::uint64_t>(asked.counts)};
  std::map<std::pair<Node, Node>, Node> places;  // By node and count.
  for (Node node = 0; node < graph.stored(); ++node) {
    const auto pair_with = [&](Node other) { return node % groups * groups + other % groups; };
    std::map<Node, std::pair<Node, Node>> degrees_and_caps;
    for (const Node other : graph.neighbours(node)) {
      const Node count = asked.count_of[pair_with(other)];
      ++degrees_and_caps[count].first;
      degrees_and_caps[count].second = asked.caps[pair_with(other)];
      core.edges[count] += other < node ? 1 : 0;
    }
    for (const auto& [count, found] : degrees_and_caps) {
      if (found.first <= found.second) continue;
      const auto place = static_cast<Node>(core.nodes.size());
      core.nodes.push_back({count, node % groups, found.first});
      for (const Node other : graph.neighbours(node)) {
        const auto earlier = places.find({other, count});
        if (earlier != places.end() && asked.count_of[pair_with(other)] == count)
          core.inner_edges.push_back({earlier->second, place});
      }
      places[{node, count}] = place;
    }
  }
  return core;
}

}  // namespace nodeveil::audit
