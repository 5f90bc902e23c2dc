#include "trusted/read/checked_core.hpp"

#include <algorithm>
#include <numeric>

#include "trusted/refusal.hpp"

namespace nodeveil {

void require_of_source(bool holds, const char* otherwise) {
  if (holds) return;
  throw Refusal(ErrorKind::source, std::string("the source contradicts itself: ") + otherwise +
                                       ". Its edges may have changed between two queries");
}

Adjacency inner_lists(std::span<const Node> degrees, std::span<const Edge> inner_edges) {
  require_of_source(degrees.size() <= max_nodes, "a core has too many nodes");
  std::vector<std::uint64_t> starts(degrees.size() + 1);
  for (const Edge edge : inner_edges) {
    for (const Node end : {edge.from, edge.to}) {
      require_of_source(end < degrees.size(), "an inner edge has an end outside the core");
      require_of_source(++starts[end] <= degrees[end], "a node has more edges than its degree");
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Node> neighbours(starts.back());
  for (const Edge edge : inner_edges) {
    neighbours[--starts[edge.from]] = edge.to;
    neighbours[--starts[edge.to]] = edge.from;
  }
  for (std::size_t node = 0; node < degrees.size(); ++node) {
    const std::span list(neighbours.data() + starts[node], neighbours.data() + starts[node + 1]);
    std::ranges::sort(list);
    require_of_source(std::ranges::adjacent_find(list) == list.end(),
                      "an inner edge is a loop or a repeat");
  }
  return {degrees.size(), std::move(starts), std::move(neighbours)};
}

CheckedCore::CheckedCore(Core core, std::uint64_t asked, std::uint64_t nodes)
    : edges(core.edges),
      degrees(std::move(core.degrees)),
      outside_degree(core.outside_degree),
      inner(inner_lists(degrees, core.inner_edges)) {
  require_of_source(degrees.size() == asked || (degrees.size() < asked && outside_degree == 0),
                    "a core is not of the size that was asked for");
  require_of_source(std::ranges::is_sorted(degrees, std::greater{}) &&
                        (degrees.empty() || degrees.back() >= std::max<Node>(outside_degree, 1)),
                    "the degrees do not fall, or one is 0");
  require_of_source(degrees.size() <= nodes && edges <= nodes * (nodes - 1) / 2 &&
                        (degrees.empty() || degrees.front() < nodes),
                    "the graph has more nodes than its node count");
  const std::uint64_t ends = std::accumulate(degrees.begin(), degrees.end(), std::uint64_t{0});
  require_of_source(ends - inner.edges() <= edges, "a core has more edges than the graph");
  outside_ends = 2 * edges - ends;
  require_of_source(
      outside_degree <= outside_ends && outside_ends <= (nodes - degrees.size()) * outside_degree,
      "the largest degree outside does not fit the edges that are left");
}

void CheckedCore::require_start(const CheckedCore& smaller) const {
  const Node size = smaller.inner.stored();
  bool agrees =
      edges == smaller.edges && degrees.size() > size && degrees[size] == smaller.outside_degree;
  for (Node node = 0; agrees && node < size; ++node) {
    const std::span<const Node> list = inner.neighbours(node);
    agrees = degrees[node] == smaller.degrees[node] &&
             std::ranges::equal(std::span(list.begin(), std::ranges::lower_bound(list, size)),
                                smaller.inner.neighbours(node));
  }
  require_of_source(agrees, "a core does not start with the one before it");
}

}  // namespace nodeveil
