#include "search/spectral/game_places.hpp"

namespace nodeveil {

// The memory is what docs/gpu.md gives, with what a batch shares counted for every game.
GamePlaces::GamePlaces(Devices& devices, const Adjacency& graph)
    : devices_(devices),
      graph_(sparse_graph(graph)),
      size_{.rows = graph.entries().size() + 40 * graph.nodes(),
            .device_bytes =
                26 * graph.entries().size() + 1250 * graph.nodes() + (std::size_t{4} << 20),
            .is_game = true} {}

bool GamePlaces::is_large() const { return size_.rows >= 300000; }

std::size_t GamePlaces::batch_size(std::size_t on_cpu, std::size_t most_a_gpu) const {
  return on_gpus() ? devices_.batch_size(size_, on_cpu, most_a_gpu) : on_cpu;
}

std::shared_ptr<FactorDevice> GamePlaces::device_for(std::size_t position) {
  const std::size_t cards = devices_.gpus_for(size_);
  if (cards == 0)
    return std::make_shared<FactorDevice>(devices_.cpu(), graph_,
                                          &devices_.visits().search_on_host);
  while (gpus_.size() <= position % cards)
    gpus_.push_back(std::make_shared<FactorDevice>(devices_.lease(size_), graph_,
                                                   &devices_.visits().search_on_gpus));
  return gpus_[position % cards];
}

}  // namespace nodeveil
