#include "nodeveil/graph.hpp"

#include <utility>

#include "graph/adjacency.hpp"
#include "graph/edge_collector.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

Node checked(std::uint32_t end, std::uint64_t nodes) {
  if (end >= nodes)
    throw InputError("an edge has an end outside 0 to " + std::to_string(nodes - 1));
  return end;
}

std::shared_ptr<const Adjacency> finish_in_memory(EdgeCollector& rows, std::uint64_t nodes,
                                                  GraphSource& source) {
  source.format = "memory";
  return std::make_shared<const Adjacency>(rows.finish(nodes, source));
}

}  // namespace

Graph::Graph(std::shared_ptr<const Adjacency> adjacency, GraphSource source,
             std::shared_ptr<const IdTable> ids)
    : adjacency_(std::move(adjacency)), source_(std::move(source)), ids_(std::move(ids)) {}

Graph Graph::from_edges(std::uint64_t nodes, std::span<const Edge> edges) {
  validate_node_count(nodes);
  EdgeCollector rows;
  for (const Edge edge : edges) rows.add(checked(edge.from, nodes), checked(edge.to, nodes));
  GraphSource source;
  auto adjacency = finish_in_memory(rows, nodes, source);
  return {std::move(adjacency), std::move(source)};
}

Graph Graph::from_csr(std::span<const std::uint64_t> starts,
                      std::span<const std::uint32_t> neighbours) {
  const std::uint64_t nodes = std::max<std::size_t>(starts.size(), 1) - 1;
  validate_node_count(nodes);
  if (starts.front() != 0 || starts.back() != neighbours.size() ||
      !std::ranges::is_sorted(starts)) {
    throw InputError("the row starts must rise from 0 to the number of neighbours");
  }
  EdgeCollector rows;
  for (Node node = 0; node < nodes; ++node) {
    for (std::uint64_t at = starts[node]; at < starts[node + 1]; ++at)
      rows.add(node, checked(neighbours[at], nodes));
  }
  GraphSource source;
  auto adjacency = finish_in_memory(rows, nodes, source);
  return {std::move(adjacency), std::move(source)};
}

std::uint64_t Graph::nodes() const { return adjacency_->nodes(); }
std::uint64_t Graph::edges() const { return adjacency_->edges(); }
std::uint64_t Graph::max_degree() const { return adjacency_->max_degree(); }

}  // namespace nodeveil
