#pragma once

#include "backend.hpp"
#include "trusted/certify/spectral/spectral_certificate.hpp"

namespace nodeveil {

/// Nodes with the same neighbours, and each other.
using Clique = std::vector<std::uint32_t>;

/// The largest few cliques of twins whose degree is far from the expected one. It leaves out the
/// nodes whose state marks them as blatant hubs, and marks the twins.
std::vector<Clique> find_twins(const SparseGraph& graph, SpectralQuery query,
                               std::vector<NodeState>& states);

/// Some rows of a clique's nodes, in a back end's memory.
struct CliqueRows {
  Backend& backend;
  const Clique& clique;
  std::size_t stride;
  std::size_t width;

  /// f_0 - |f|^2 of the row that they share.
  [[nodiscard]] double slack(const float* rows) const;
  /// Gives each node the mean row.
  void average(float* rows) const;
  /// Brings each short row to full length, in a direction of its own.
  void spread(float* rows) const;
};

/// Gives each clique's nodes their mean value.
void average_over(const std::vector<Clique>& cliques, std::vector<float>& values);

}  // namespace nodeveil
