#pragma once

#include <functional>

#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// Where the spectral score would be least if only the degrees mattered. It guides a search alone.
struct DegreeGuess {
  double edges = 0;
  double undecided_score = 0;  ///< The part of that score from nodes that are not plainly removed.
};

DegreeGuess guess_from_degrees(const Adjacency& graph,
                               const std::function<double(double edges)>& tolerance_at);

}  // namespace nodeveil
