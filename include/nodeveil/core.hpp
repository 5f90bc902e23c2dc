#pragma once

#include <functional>

#include "nodeveil/estimate.hpp"

// A release from a graph that stays where it is. See docs/databases.md.
namespace nodeveil {

/// The busiest nodes of a simple undirected graph, each at a place from 0, and a bound on the rest.
/// They are in order of falling degree, with ties broken alike in every core of one graph.
struct Core {
  std::uint64_t edges = 0;                  ///< Of the whole graph.
  std::vector<std::uint32_t> degrees = {};  ///< In the whole graph, by place. None is 0.
  std::vector<Edge> inner_edges = {};       ///< Every edge between two places, once.
  std::uint32_t outside_degree = 0;         ///< The largest of any other node.
  Reserved reserved = {};
};

/// Shares a graph's edges out among counts. The groups a and b have the entry a * groups + b.
struct TableCaps {
  std::size_t counts = 0;
  std::vector<std::uint32_t> count_of = {};  ///< The count that holds the edges between a and b.
  std::vector<std::uint32_t> caps = {};      ///< The cap of a's nodes in that count.
  Reserved reserved = {};
};

/// A node that has more edges in one count than its cap there.
struct NodeAboveCap {
  std::uint32_t count = 0;
  std::uint32_t group = 0;
  std::uint32_t degree = 0;  ///< In that count.
};

struct TableCore {
  std::vector<std::uint64_t> edges = {};  ///< By count.
  std::vector<NodeAboveCap> nodes =
      {};                              ///< All of them, by place. A node may be in several counts.
  std::vector<Edge> inner_edges = {};  ///< Every edge of a count between two of its places, once.
  Reserved reserved = {};
};

/// Answers questions about one snapshot of a graph. Privacy rests on its answers being right. It is
/// called on the caller's thread, and whatever it throws ends the release.
struct CoreSource {
  /// The core of this many nodes, or of all that have an edge if they are fewer.
  std::function<Core(std::uint64_t nodes)> busiest = {};
  std::optional<std::uint64_t> nodes = std::nullopt;  ///< The public node count.
  /// The size of the first core. It affects time, and never the release's distribution.
  std::uint64_t first_size = 1000;

  /// For a table, each group with its true size. Every end of an edge must be in one of them.
  std::vector<Group> groups = {};
  bool groups_are_secret = false;  ///< Then only their names are public.
  std::function<TableCore(const TableCaps&)> above_caps = {};
  Reserved reserved = {};
};

/// `estimate` for `Model::any`, with the distribution that the whole graph would give. Throws
/// `InputError` if an answer contradicts itself or an earlier one.
NODEVEIL_API Release estimate_from_source(const CoreSource& source, const EstimateOptions& options,
                                          const Execution& execution = {});

}  // namespace nodeveil
