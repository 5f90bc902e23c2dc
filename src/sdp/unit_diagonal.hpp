#pragma once

#include <optional>

#include "sdp/sdp_data.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// An SDP whose constraints only fix the diagonal of Y, as max-cut's do. With Y = L W L for the
/// diagonal L of `lengths`, it is to maximise trace + unit <C, W> over PSD W with a unit diagonal.
/// C has the `weights` on the entries of `graph`, and none on its diagonal.
struct UnitDiagonal {
  /// Nothing if the problem has another structure.
  static std::optional<UnitDiagonal> of(const SdpData& data);

  /// The point with X = L^-1 unit (diag(multipliers) - C) L^-1 and the factor `by_node` of W, and
  /// its measures. The status is left to the caller, who must know X to be PSD.
  [[nodiscard]] Solution solution(const std::vector<double>& multipliers,
                                  const std::vector<double>& by_node, bool dense) const;

  const SdpData& data;
  std::vector<Node> nodes;  ///< Each row's node, by which the graph, multipliers and factors go.
  Adjacency graph;
  std::vector<double> weights;
  double unit = 0;
  double trace = 0;
  std::vector<double> lengths;
  std::vector<double> constants;      ///< The diagonal of F_0.
  std::vector<SdpEntry> constraints;  ///< By row: the one entry of its F_i.
};

}  // namespace nodeveil
