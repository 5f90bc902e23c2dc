#pragma once

#include <cstddef>

#include "elementwise/portable.hpp"

// The solver's vector kernels, as functions of one index. A reduction returns that index's term.

namespace nodeveil {

/// A quotient of two scalars that stay in the back end's memory. It is 0 once the descent is done.
struct Quotient {
  const double* numerator;
  const double* denominator;
  NODEVEIL_PORTABLE double operator()() const {
    return *denominator > 1e-280 ? *numerator / *denominator : 0;
  }
};

struct Copy {
  const double* source;
  double* target;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const { target[i] = source[i]; }
};

/// target -= scale source
struct SubtractScaled {
  double scale;
  const double* source;
  double* target;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const { target[i] -= scale * source[i]; }
};

/// misfit = 2 projected - point - image
struct Reflect {
  const double* projected;
  const double* point;
  const double* image;
  double* misfit;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    misfit[i] = 2 * projected[i] - point[i] - image[i];
  }
};

/// point += relaxation (image - projected)
struct Relax {
  double relaxation;
  const double* image;
  const double* projected;
  double* point;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    point[i] += relaxation * (image[i] - projected[i]);
  }
};

/// point = projected + factor (point - projected), which keeps the dual as the penalty changes.
struct ShrinkDual {
  double factor;
  const double* projected;
  double* point;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    point[i] = projected[i] + factor * (point[i] - projected[i]);
  }
};

/// target += length direction
struct Step {
  Quotient length;
  const double* direction;
  double* target;
  NODEVEIL_PORTABLE void operator()(std::size_t i, double step) const {
    target[i] += step * direction[i];
  }
};

/// direction = preconditioner residual + length direction
struct Turn {
  Quotient length;
  const double* preconditioner;
  const double* residual;
  double* direction;
  NODEVEIL_PORTABLE void operator()(std::size_t i, double step) const {
    direction[i] = preconditioner[i] * residual[i] + step * direction[i];
  }
};

struct SquaredNorm {
  const double* values;
  NODEVEIL_PORTABLE double operator()(std::size_t i) const { return values[i] * values[i]; }
};

struct SquaredDistance {
  const double* left;
  const double* right;
  NODEVEIL_PORTABLE double operator()(std::size_t i) const {
    return (left[i] - right[i]) * (left[i] - right[i]);
  }
};

/// residual -= cost_scale cost, direction = preconditioner residual; sums residual direction.
struct StartDescent {
  double cost_scale;
  const double* cost;
  const double* preconditioner;
  double* residual;
  double* direction;
  NODEVEIL_PORTABLE double operator()(std::size_t i) const {
    const double value = residual[i] - cost_scale * cost[i];
    const double scaled = preconditioner[i] * value;
    residual[i] = value;
    direction[i] = scaled;
    return value * scaled;
  }
};

/// residual -= length curvature; sums preconditioner residual^2.
struct UpdateResidual {
  Quotient length;
  const double* curvature;
  const double* preconditioner;
  double* residual;
  NODEVEIL_PORTABLE double operator()(std::size_t i, double step) const {
    const double value = residual[i] - step * curvature[i];
    residual[i] = value;
    return preconditioner[i] * value * value;
  }
};

}  // namespace nodeveil
