#include "nodeveil/graph.hpp"

#include <utility>

#include "graph/adjacency.hpp"
#include "graph/readers.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {

Graph::Graph(std::shared_ptr<const Adjacency> adjacency, GraphSource source,
             std::shared_ptr<const IdTable> ids)
    : adjacency_(std::move(adjacency)), source_(std::move(source)), ids_(std::move(ids)) {}

Graph Graph::read(const std::string& path, const ReadOptions& options) {
  if (options.nodes) validate_node_count(*options.nodes);
  LineReader lines(path);
  lines.advance();
  ParsedGraph parsed = has_matrix_market_banner(lines) ? read_matrix_market(lines, options)
                                                       : read_edge_list(lines, options);
  const std::uint64_t nodes =
      options.nodes.value_or(parsed.declared_nodes.value_or(parsed.ids.size()));
  if (nodes == 0) {
    throw InputError(lines.name() +
                     ": is empty; give --nodes N to read it as a graph with no edges");
  }
  if (options.nodes) {
    parsed.source.node_count = NodeCount::given;
  } else if (parsed.declared_nodes) {
    parsed.source.node_count = NodeCount::declared;
  } else {
    parsed.source.node_count = options.ids_are_public ? NodeCount::public_ids : NodeCount::counted;
  }
  auto adjacency = std::make_shared<const Adjacency>(parsed.rows.finish(nodes, parsed.source));
  return {std::move(adjacency), std::move(parsed.source),
          std::make_shared<const IdTable>(std::move(parsed.ids))};
}

Graph Graph::from_edges(std::uint64_t nodes, std::span<const Edge> edges) {
  validate_node_count(nodes);
  EdgeCollector rows;
  for (const Edge edge : edges) {
    if (edge.from >= nodes || edge.to >= nodes) {
      throw InputError("an edge has an end outside 0 to " + std::to_string(nodes - 1));
    }
    rows.add(edge.from, edge.to);
  }
  GraphSource source;
  source.format = "memory";
  auto adjacency = std::make_shared<const Adjacency>(rows.finish(nodes, source));
  return {std::move(adjacency), std::move(source)};
}

std::uint64_t Graph::nodes() const { return adjacency_->nodes(); }
std::uint64_t Graph::edges() const { return adjacency_->edges(); }
std::uint64_t Graph::max_degree() const { return adjacency_->max_degree(); }

}  // namespace nodeveil
