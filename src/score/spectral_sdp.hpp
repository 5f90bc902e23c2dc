#pragma once

#include <array>

#include "score/spectral_certificate.hpp"
#include "solver/lane.hpp"

namespace nodeveil {

/// What the certificates take from an iterate.
struct SpectralPoint {
  Strategy remover;
  std::array<Hint, 2> upper_hints;
  std::array<Strategy, 2> testers;
  double first_share = 0;
  Hint lower_hint;
};

std::shared_ptr<const DenseGraph> dense_graph(const Adjacency& graph);

/// The spectral program as a scaled conic problem. Nothing here is trusted.
class SpectralSdp {
 public:
  SpectralSdp(const Adjacency& graph, SpectralQuery query);

  [[nodiscard]] Problem problem(std::shared_ptr<const DenseGraph> dense) const;
  [[nodiscard]] Iterate cold_start() const;
  [[nodiscard]] SpectralPoint point_of(const Lane& lane) const;

 private:
  [[nodiscard]] std::vector<std::size_t> diagonal_rows(std::size_t block) const;

  const Adjacency& graph_;
  SpectralShape shape_;
};

}  // namespace nodeveil
