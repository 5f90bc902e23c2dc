#pragma once

#include <cmath>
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

/// The nearest point to (a, b, z) in a rotated second-order cone is (first, second, shrink z).
struct RotatedProjection {
  double first = 0;
  double second = 0;
  double shrink = 0;

  /// `tail` is |z|^2. With t = a + b and u = a - b the cone is t >= n, for n = sqrt(u^2 + 2 tail).
  /// A point outside it and its polar goes to (n, u, z) (t + n) / (2 n).
  NODEVEIL_PORTABLE static RotatedProjection of(double a, double b, double tail) {
    const double t = a + b;
    const double excess = tail - 2 * a * b;  // (n^2 - t^2) / 2
    if (excess <= 0) return t > 0 ? RotatedProjection{a, b, 1} : RotatedProjection{};
    const double n = sqrt((a - b) * (a - b) + 2 * tail);
    // Both differences are taken in the form that does not cancel.
    const double share = (t > 0 ? t + n : 2 * excess / (n - t)) / (2 * n);
    const double larger = (n + fabs(a - b)) / 2;
    const double smaller = tail / (2 * larger);
    return {share * (a > b ? larger : smaller), share * (a > b ? smaller : larger), share};
  }

  /// The entry at a place in the cone, where the point had `value`.
  NODEVEIL_PORTABLE double at(std::size_t place, double value) const {
    return place > 1 ? shrink * value : (place == 0 ? first : second);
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
