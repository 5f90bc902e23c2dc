#include "cuda/resident_graph.cuh"

namespace nodeveil::gpu {

ResidentGraph::ResidentGraph(const SparseGraph& graph, const Queue& queue)
    : nodes_(graph.nodes),
      neighbours_(queue.copy_of(graph.neighbours)),
      directions_(queue.copy_of(generic_directions())) {
  std::vector<std::uint64_t> starts(graph.starts.begin(), graph.starts.end());
  starts.resize(std::size_t{nodes_} + 1, graph.neighbours.size());
  std::vector<std::uint32_t> first_segments(nodes_);
  std::vector<std::uint32_t> segment_nodes;
  for (std::uint32_t block = 0; block < sweep_blocks; ++block) {
    for (std::uint32_t node = block; node < nodes_; node += sweep_blocks) {
      first_segments[node] = static_cast<std::uint32_t>(segment_nodes.size());
      const auto degree = static_cast<std::uint32_t>(starts[node + 1] - starts[node]);
      segment_nodes.insert(segment_nodes.end(), GraphView::segments_in(degree), node);
    }
    block_starts[block + 1] = segment_nodes.size();
  }
  starts_ = queue.copy_of(starts);
  first_segments_ = queue.copy_of(first_segments);
  segment_nodes_ = queue.copy_of(segment_nodes);
}

GraphView ResidentGraph::view() const {
  return {nodes_,
          starts_.get(),
          neighbours_.get(),
          first_segments_.get(),
          segment_nodes_.get(),
          directions_.get()};
}

}  // namespace nodeveil::gpu
