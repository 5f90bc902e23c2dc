#pragma once

#include <atomic>

#include "backend.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// A sparsity pattern's factor kernels on one back end. One thread at a time may use it.
struct FactorDevice {
  FactorDevice(std::shared_ptr<Backend> leased, std::shared_ptr<const SparseGraph> lists,
               std::atomic<std::uint64_t>* counter = nullptr)
      : backend(std::move(leased)),
        graph(std::move(lists)),
        kernels(backend->factor_kernels(graph)),
        visits(counter) {}

  [[nodiscard]] std::size_t order() const { return graph->nodes; }
  void count_passes(std::uint64_t passes) const {
    if (visits != nullptr) *visits += passes * graph->neighbours.size();
  }

  std::shared_ptr<Backend> backend;
  std::shared_ptr<const SparseGraph> graph;
  std::unique_ptr<FactorKernels> kernels;
  std::atomic<std::uint64_t>* visits;
};

inline std::shared_ptr<const SparseGraph> sparse_graph(const Adjacency& graph) {
  return std::make_shared<SparseGraph>(
      SparseGraph{static_cast<std::uint32_t>(graph.nodes()), graph.starts(), graph.entries()});
}

}  // namespace nodeveil
