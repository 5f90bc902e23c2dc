#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "elementwise/length.hpp"

// Lanczos and conjugate-gradient steps for T = S C S, where S is the diagonal `scales`. Each leaves
// S times its next vector in `scaled`, for the product with C.

namespace nodeveil {

NODEVEIL_PORTABLE inline std::uint64_t scrambled(std::uint64_t index, std::uint64_t seed) {
  std::uint64_t bits = (index + 1) * 0x9E3779B97F4A7C15 + seed * 0xD1342543DE82EF95;
  bits = (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9;
  return (bits ^ (bits >> 29)) * 0x94D049BB133111EB;
}

/// The given vector, or else a generic one. It gives its squared length.
struct StartLanczos {
  std::uint64_t seed;
  const double* given;
  double* next;
  double* current;
  NODEVEIL_PORTABLE double operator()(std::size_t i) const {
    current[i] = 0;
    next[i] =
        given != nullptr ? given[i] : static_cast<double>(scrambled(i, seed) >> 32) * 0x1p-31 - 1;
    return next[i] * next[i];
  }
};

/// previous = beta current, and current = next / beta.
struct TurnLanczos {
  const double* beta_squared;
  const double* scales;
  const double* next;
  double* previous;
  double* current;
  double* scaled;
  [[nodiscard]] NODEVEIL_PORTABLE double length() const { return sqrt(*beta_squared); }
  NODEVEIL_PORTABLE void operator()(std::size_t i, double beta) const {
    previous[i] = beta * current[i];
    current[i] = beta > 1e-100 ? next[i] / beta : 0;
    scaled[i] = scales[i] * current[i];
  }
};

/// product = S product - subtracted. It gives the dot product with `vector`.
struct FinishProduct {
  const double* scales;
  const double* subtracted;
  const double* vector;
  double* product;
  NODEVEIL_PORTABLE double operator()(std::size_t i) const {
    product[i] = scales[i] * product[i] - subtracted[i];
    return product[i] * vector[i];
  }
};

/// next -= alpha current. It gives the squared length.
struct Orthogonalise {
  const double* alpha;
  const double* current;
  double* next;
  NODEVEIL_PORTABLE double operator()(std::size_t i) const {
    next[i] -= *alpha * current[i];
    return next[i] * next[i];
  }
};

/// direction = residual + length direction
struct TurnGradient {
  Quotient length;
  const double* scales;
  const double* residual;
  double* direction;
  double* scaled;
  NODEVEIL_PORTABLE void operator()(std::size_t i, double step) const {
    direction[i] = residual[i] + step * direction[i];
    scaled[i] = scales[i] * direction[i];
  }
};

/// A step for (I - T) solution = target, where `product` is (T - I) direction and `curvature` its
/// dot product with the direction. It gives the residual's squared length.
struct AdvanceGradient {
  const double* squared_residual;
  const double* curvature;
  const double* direction;
  const double* product;
  double* solution;
  double* residual;
  [[nodiscard]] NODEVEIL_PORTABLE double length() const {
    return *curvature < -1e-280 ? -*squared_residual / *curvature : 0;
  }
  NODEVEIL_PORTABLE double operator()(std::size_t i, double step) const {
    solution[i] += step * direction[i];
    residual[i] += step * product[i];
    return residual[i] * residual[i];
  }
};

}  // namespace nodeveil
