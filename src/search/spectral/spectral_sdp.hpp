#pragma once

#include "search/spectral/spectral_point.hpp"
#include "solver/admm_solver.hpp"

namespace nodeveil {

std::shared_ptr<const DenseGraph> dense_graph(const Adjacency& graph);

/// The spectral program as a scaled conic problem. Nothing here is trusted.
class SpectralSdp {
 public:
  SpectralSdp(const Adjacency& graph, SpectralQuery query);

  [[nodiscard]] Problem problem(std::shared_ptr<const DenseGraph> dense) const;
  [[nodiscard]] Iterate cold_start() const;
  /// The iterate that has this point's strategies and hints, and `upper` as its cost.
  [[nodiscard]] Iterate start_at(const DenseGraph& dense, const SpectralPoint& point,
                                 double upper) const;
  [[nodiscard]] SpectralPoint point_of(const AdmmSolver& solver) const;

 private:
  [[nodiscard]] std::vector<std::size_t> diagonal_rows(std::size_t block) const;

  const Adjacency& graph_;
  SpectralShape shape_;
};

}  // namespace nodeveil
