#include "nodeveil/graph.hpp"

#include <utility>

#include "nodeveil/error.hpp"
#include "trusted/read/adjacency.hpp"
#include "trusted/read/edge_collector.hpp"
#include "trusted/read/id_table.hpp"

namespace nodeveil {
namespace {

/// Gathers a graph in memory. Where most nodes must be isolated it numbers the others afresh, so
/// that memory follows the number of edges and never the value of an end.
class MemoryGraph {
 public:
  MemoryGraph(std::uint64_t nodes, std::uint64_t rows) : nodes_(nodes) {
    validate_node_count(nodes);
    source.format = "memory";
    if (nodes <= 2 * rows + (1U << 16)) return;
    ids = std::make_shared<IdTable>();
    ids->declare_numbers(nodes, 0);
  }

  void add(std::uint32_t from, std::uint32_t to) {
    const Node first = node(from);
    rows_.add(first, node(to));
  }
  std::shared_ptr<const Adjacency> finish() {
    return std::make_shared<const Adjacency>(rows_.finish(nodes_, source));
  }

  GraphSource source;
  std::shared_ptr<IdTable> ids;

 private:
  Node node(std::uint32_t end) {
    if (end >= nodes_)
      throw InputError("an edge has an end outside 0 to " + std::to_string(nodes_ - 1));
    return ids ? ids->node(std::uint64_t{end}) : end;
  }

  std::uint64_t nodes_;
  EdgeCollector rows_;
};

}  // namespace

Graph::Graph(std::shared_ptr<const Adjacency> adjacency, GraphSource source,
             std::shared_ptr<const IdTable> ids)
    : adjacency_(std::move(adjacency)), source_(std::move(source)), ids_(std::move(ids)) {}

Graph Graph::from_edges(std::uint64_t nodes, std::span<const Edge> edges) {
  MemoryGraph graph(nodes, edges.size());
  for (const Edge edge : edges) graph.add(edge.from, edge.to);
  auto adjacency = graph.finish();
  return {std::move(adjacency), graph.source, graph.ids};
}

Graph Graph::from_edges(std::span<const Edge> edges) {
  std::uint64_t last = 0;
  for (const Edge edge : edges) last = std::max<std::uint64_t>({last, edge.from, edge.to});
  Graph graph = from_edges(std::min(last + 1, max_nodes), edges);
  graph.source_.node_count = NodeCount::counted;
  return graph;
}

Graph Graph::from_csr(std::span<const std::uint64_t> starts,
                      std::span<const std::uint32_t> neighbours) {
  const std::uint64_t nodes = std::max<std::size_t>(starts.size(), 1) - 1;
  MemoryGraph graph(nodes, neighbours.size());
  if (starts.front() != 0 || starts.back() != neighbours.size() ||
      !std::ranges::is_sorted(starts)) {
    throw InputError("the row starts must rise from 0 to the number of neighbours");
  }
  for (Node node = 0; node < nodes; ++node) {
    for (std::uint64_t at = starts[node]; at < starts[node + 1]; ++at)
      graph.add(node, neighbours[at]);
  }
  auto adjacency = graph.finish();
  return {std::move(adjacency), graph.source, graph.ids};
}

std::uint64_t Graph::nodes() const { return adjacency_->nodes(); }
std::uint64_t Graph::edges() const { return adjacency_->edges(); }
std::uint64_t Graph::max_degree() const { return adjacency_->max_degree(); }

}  // namespace nodeveil
