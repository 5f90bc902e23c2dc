#pragma once

#include <cstdint>
#include <vector>

#include "device/devices.hpp"
#include "nodeveil/nodeveil.hpp"
#include "search/solvers.hpp"
#include "trusted/read/adjacency.hpp"
#include "trusted/release/calibration.hpp"
#include "trusted/release/estimator.hpp"

namespace nodeveil::test {

inline Devices cpu(int threads, Solver solver = Solver::automatic) {
  Execution execution;
  execution.set_solver(solver);
  execution.threads = threads;
  execution.device = Device::cpu;
  return Devices(execution);
}

template <class Rule>
Graph graph_where(Node nodes, Rule joined) {
  std::vector<Edge> edges;
  for (Node from = 0; from < nodes; ++from) {
    for (Node to = from + 1; to < nodes; ++to) {
      if (joined(from, to)) edges.push_back({from, to});
    }
  }
  return Graph::from_edges(nodes, edges);
}

inline Graph edgeless(Node nodes) { return Graph::from_edges(nodes, {}); }
inline Graph star(Node nodes) {
  return graph_where(nodes, [](Node from, Node) { return from == 0; });
}
inline Graph complete(Node nodes) {
  return graph_where(nodes, [](Node, Node) { return true; });
}

/// Its nodes' choices repel each other, which takes a high rank. With `attached`, each has one more
/// neighbour of its own, so that they are no twins.
inline Graph clique_in_a_sparse_graph(bool attached = true) {
  return graph_where(120, [&](Node one, Node other) {
    const auto [low, high] = std::minmax(one, other);
    return high < 42 || (low >= 42 && high - low <= 2) ||
           (attached && low < 42 && high == low + 42);
  });
}

inline Domain joint_domain(std::uint64_t nodes, Model model) {
  return Calibration(nodes, {.epsilon = 1, .model = model}).joint();
}

inline Estimator estimator_on(Devices& devices, const Adjacency& graph, const Domain& domain,
                              double epsilon) {
  Solvers solvers(devices);
  RandomBits tests(1);
  return {solvers, graph, domain, {epsilon}, tests};
}

inline Scoring cap_scoring(Devices& devices, const Graph& graph, double discount) {
  return {devices, Adjacency::of(graph), CapShape{discount}};
}
inline Scoring spectral_scoring(Devices& devices, const Graph& graph) {
  return {devices, Adjacency::of(graph), std::nullopt};
}

inline Graph reference_graph(const std::string& name) {
  return Graph::read(TEST_DATA_DIR "/graphs/" + name);
}

inline Bracket cap_score(const Graph& graph, double cap, double discount, double edges,
                         double gap = 0.01) {
  return score(graph, CapScoreOptions{cap, discount, {edges}, gap}).front();
}

inline Bracket cap_score(const Graph& graph, CapShape shape, double cap, double edges,
                         double gap = 0.01) {
  Devices devices = cpu(1);
  const Scoring scoring(devices, Adjacency::of(graph), shape);
  BatchRunner runner(devices, scoring.program());
  runner.open({{cap, edges}});
  runner.narrow_to(gap);
  return runner.bracket(0);
}

inline Bracket spectral_score(const Graph& graph, double tolerance, double edges, double gap = 0.01,
                              Solver solver = Solver::automatic) {
  const double degree = 2 * edges / static_cast<double>(graph.nodes());
  return score(graph, SpectralScoreOptions{tolerance, {degree}, gap},
               Execution().set_solver(solver))
      .front();
}

}  // namespace nodeveil::test
