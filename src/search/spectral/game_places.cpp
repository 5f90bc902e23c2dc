#include "search/spectral/game_places.hpp"

namespace nodeveil {

// The memory is what docs/gpu.md gives, with what a batch shares counted for every game.
GamePlaces::GamePlaces(Devices& devices, const Adjacency& graph)
    : devices_(devices),
      graph_(sparse_graph(graph)),
      size_{.rows = graph.entries().size() + 40 * graph.nodes(),
            .device_bytes =
                18 * graph.entries().size() + 900 * graph.nodes() + (std::size_t{4} << 20),
            .is_game = true} {}

bool GamePlaces::is_large() const { return size_.rows >= 300000; }

std::size_t GamePlaces::batch_size(std::size_t on_cpu, std::size_t most_a_card) const {
  return on_cards() ? devices_.batch_size(size_, on_cpu, most_a_card) : on_cpu;
}

std::shared_ptr<FactorDevice> GamePlaces::device_for(std::size_t position) {
  const std::size_t cards = devices_.cards_for(size_);
  if (cards == 0)
    return std::make_shared<FactorDevice>(devices_.cpu(), graph_,
                                          &devices_.visits().search_on_host);
  while (cards_.size() <= position % cards)
    cards_.push_back(std::make_shared<FactorDevice>(devices_.lease(size_), graph_,
                                                    &devices_.visits().search_on_cards));
  return cards_[position % cards];
}

}  // namespace nodeveil
