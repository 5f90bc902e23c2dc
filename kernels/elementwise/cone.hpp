#pragma once

#include <cstddef>

#include "elementwise/portable.hpp"

namespace nodeveil {

/// The projection on the zero, box and non-negative cones, which are all intervals.
struct Clamp {
  const double* lower;
  const double* upper;
  const double* point;
  double* projected;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    const double raised = point[i] < lower[i] ? lower[i] : point[i];
    projected[i] = raised > upper[i] ? upper[i] : raised;
  }
};

/// target = scale source + kept_share kept, which packs, unpacks and rebuilds a block's column.
struct Blend {
  double scale;
  const double* source;
  double kept_share;
  const double* kept;
  double* target;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    target[i] = scale * source[i] + kept_share * kept[i];
  }
};

}  // namespace nodeveil
