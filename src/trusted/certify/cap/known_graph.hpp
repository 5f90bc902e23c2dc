#pragma once

#include <deque>

#include "trusted/read/checked_core.hpp"

namespace nodeveil {

/// The known nodes that have an edge, ranked by falling degree. They are a whole graph's, or a
/// core's. The graph or the core must outlive it.
class DegreeRanking {
 public:
  explicit DegreeRanking(const Adjacency& graph);
  explicit DegreeRanking(const CheckedCore& core);

  /// The edges among the known nodes.
  [[nodiscard]] const Adjacency& known() const { return known_; }
  [[nodiscard]] Node size() const { return static_cast<Node>(nodes_.size()); }
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }

  // These are of the whole graph.
  [[nodiscard]] Node degree(Node node) const {
    return core_ != nullptr ? core_->degrees[node] : known_.degree(node);
  }
  [[nodiscard]] std::uint64_t edges() const {
    return core_ != nullptr ? core_->edges : known_.edges();
  }
  /// The largest degree of a node that is not known, or 0.
  [[nodiscard]] Node unseen_degree() const { return core_ != nullptr ? core_->outside_degree : 0; }
  /// At least the number of nodes that have an edge.
  [[nodiscard]] std::uint64_t most_nodes() const {
    return nodes_.size() + (core_ != nullptr ? core_->outside_ends : 0);
  }

 private:
  const Adjacency& known_;
  const CheckedCore* core_ = nullptr;
  std::vector<Node> nodes_;
};

/// All that a release knows of one graph: the whole of it, or ever larger cores. The argument must
/// outlive it.
class KnownGraph {
 public:
  explicit KnownGraph(const Adjacency& whole) : nodes_(whole.nodes()) {
    rankings_.emplace_back(whole);
  }
  /// Fetches the first core.
  KnownGraph(const CoreSource& source, std::uint64_t nodes);
  KnownGraph(const KnownGraph&) = delete;
  KnownGraph& operator=(const KnownGraph&) = delete;

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  /// The largest so far. Earlier ones stay valid.
  [[nodiscard]] const DegreeRanking& ranking() const { return rankings_.back(); }
  [[nodiscard]] bool owns(const DegreeRanking& other) const;
  /// Fetches a larger core, unless all is known. No other thread may be using this.
  void enlarge();

 private:
  void fetch(std::uint64_t size);

  const CoreSource* source_ = nullptr;
  std::uint64_t nodes_;
  std::deque<CheckedCore> cores_;
  std::deque<DegreeRanking> rankings_;
};

}  // namespace nodeveil
