#include "trusted/certify/cap/known_graph.hpp"

#include <algorithm>
#include <numeric>

namespace nodeveil {
namespace {

// Each core costs its source a pass over the graph, and its inner edges grow as its square.
constexpr std::uint64_t core_growth = 4;

}  // namespace

DegreeRanking::DegreeRanking(const Adjacency& graph) : known_(graph) {
  // A counting sort, keyed by how far each degree is below the largest.
  std::vector<Node> starts(std::size_t{graph.max_degree()} + 2);
  const auto key = [&](Node node) { return graph.max_degree() - graph.degree(node); };
  for (Node node = 0; node < graph.stored(); ++node) ++starts[key(node) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  nodes_.resize(starts[graph.max_degree()]);
  for (Node node = 0; node < graph.stored(); ++node) {
    if (graph.degree(node) > 0) nodes_[starts[key(node)]++] = node;
  }
}

DegreeRanking::DegreeRanking(const CheckedCore& core)
    : known_(core.inner), core_(&core), nodes_(core.degrees.size()) {
  std::iota(nodes_.begin(), nodes_.end(), 0);
}

KnownGraph::KnownGraph(const CoreSource& source, std::uint64_t nodes)
    : source_(&source), nodes_(nodes) {
  fetch(source.first_size);
}

bool KnownGraph::owns(const DegreeRanking& other) const {
  return std::ranges::any_of(rankings_, [&](const DegreeRanking& own) { return &own == &other; });
}

void KnownGraph::enlarge() {
  if (ranking().unseen_degree() > 0) fetch(core_growth * ranking().size());
}

void KnownGraph::fetch(std::uint64_t size) {
  size = std::clamp<std::uint64_t>(size, 1, max_nodes);
  CheckedCore core(source_->busiest(size), size, nodes_);
  if (!cores_.empty()) core.require_start(cores_.back());
  rankings_.emplace_back(cores_.emplace_back(std::move(core)));
}

}  // namespace nodeveil
