#pragma once

#include "device/devices.hpp"
#include "search/spectral/spectral_game.hpp"

namespace nodeveil {

/// Where one graph's games are played. On the CPU each has kernels of its own. The games on a GPU
/// share theirs, so that one pass over the graph serves them all.
class GamePlaces {
 public:
  GamePlaces(Devices& devices, const Adjacency& graph);

  /// Whether one game's sweeps keep the CPU's threads busy.
  [[nodiscard]] bool is_large() const;
  [[nodiscard]] bool on_gpus() const { return devices_.gpus_for(size_) > 0; }
  [[nodiscard]] std::size_t batch_size(std::size_t on_cpu, std::size_t most_a_gpu) const;

  /// For the game at this position in its batch. A GPU is opened here, and no sooner.
  std::shared_ptr<FactorDevice> device_for(std::size_t position);
  void drop_gpus() { gpus_.clear(); }

 private:
  Devices& devices_;
  std::shared_ptr<const SparseGraph> graph_;
  ProblemSize size_;
  std::vector<std::shared_ptr<FactorDevice>> gpus_;
};

}  // namespace nodeveil
