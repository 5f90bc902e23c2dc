#pragma once

#include <array>

#include "cuda/queue.cuh"
#include "cuda/team.cuh"

namespace nodeveil::gpu {

/// Some entries of one node's list.
struct Segment {
  std::uint32_t node;
  std::uint64_t first;
  std::uint32_t count;
};

/// A graph as kernels see it. A hub has more neighbours than one team takes. Teams of their own
/// work on its segments first, so that it holds up no block of threads.
struct GraphView {
  std::uint32_t nodes;
  const std::uint64_t* starts;
  const std::uint32_t* neighbours;
  const std::uint32_t* first_segments;  ///< By node, if it is a hub.
  const std::uint32_t* segment_nodes;
  const float* directions;

  [[nodiscard]] NODEVEIL_PORTABLE Segment whole_list(std::size_t node) const {
    return {static_cast<std::uint32_t>(node), starts[node],
            static_cast<std::uint32_t>(starts[node + 1] - starts[node])};
  }
  [[nodiscard]] NODEVEIL_PORTABLE Segment segment(std::size_t index) const {
    const Segment list = whole_list(segment_nodes[index]);
    const std::uint32_t before =
        (static_cast<std::uint32_t>(index) - first_segments[list.node]) * segment_length;
    const std::uint32_t left = list.count - before;
    return {list.node, list.first + before, left < segment_length ? left : segment_length};
  }
  /// 0 for a node that is no hub.
  NODEVEIL_PORTABLE static std::uint32_t segments_in(std::uint32_t degree) {
    return degree > segment_length ? (degree - 1) / segment_length + 1 : 0;
  }
};

/// One GPU's copy of a graph.
class ResidentGraph {
 public:
  ResidentGraph(const SparseGraph& graph, const Queue& queue);

  [[nodiscard]] GraphView view() const;
  /// Segments are numbered block by block, so a block's run from its start to the next one's.
  std::array<std::size_t, sweep_blocks + 1> block_starts{};

 private:
  std::uint32_t nodes_;
  Array<std::uint64_t> starts_;
  Array<std::uint32_t> neighbours_;
  Array<std::uint32_t> first_segments_;
  Array<std::uint32_t> segment_nodes_;
  Array<float> directions_;
};

}  // namespace nodeveil::gpu
