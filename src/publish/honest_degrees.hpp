#pragma once

namespace nodeveil {

/// What the spread of degrees in G(n, p) does to the spectral score. The first comment of
/// search/spectral/degree_guess.cpp has the reasoning.
struct HonestDegrees {
  double least_score = 0;
  double plain_share = 1;  ///< Of the nodes, those that no tester drops.
  double bias = 0;         ///< Of the count with the least score, in edges.
  double variance = 0;     ///< Of that count, around the graph's own.
};

HonestDegrees honest_degrees(double nodes, double degree, double tolerance);

}  // namespace nodeveil
