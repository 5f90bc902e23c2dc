#pragma once

#include <cmath>
#include <cstddef>

#include "elementwise/length.hpp"

// The solver's vector kernels, as functions of one index. A reduction returns that index's term.

namespace nodeveil {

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

/// A solver's scalars, by their places in the back end's memory. The residuals are squared.
enum SolverScalar : std::size_t {
  unit_at,
  penalty_at,
  last_penalty_at,
  primal_residual_at,
  dual_residual_at,
  solver_scalars
};

/// Moves the penalty towards balancing the residuals, by at most a factor of 2. Run once.
struct BalancePenalty {
  double* scalars;
  NODEVEIL_PORTABLE void operator()(std::size_t /*only*/) const {
    const double penalty = scalars[last_penalty_at] = scalars[penalty_at];
    const double factor = sqrt(sqrt(scalars[primal_residual_at] / scalars[dual_residual_at]));
    if (!(factor >= 0)) return;
    scalars[penalty_at] = fmin(fmax(penalty * fmin(fmax(factor, 0.5), 2.0), 1e-6), 1e6);
  }
};

/// point = projected + length (point - projected), which keeps the dual as the penalty changes.
struct ShrinkDual {
  Quotient length;
  const double* projected;
  double* point;
  NODEVEIL_PORTABLE void operator()(std::size_t i, double step) const {
    point[i] = projected[i] + step * (point[i] - projected[i]);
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

/// residual -= length cost, direction = preconditioner residual; sums residual direction.
struct StartDescent {
  Quotient length;
  const double* cost;
  const double* preconditioner;
  double* residual;
  double* direction;
  NODEVEIL_PORTABLE double operator()(std::size_t i, double step) const {
    const double value = residual[i] - step * cost[i];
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
