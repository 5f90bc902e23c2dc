#pragma once

#include <cmath>
#include <cstddef>

#include "elementwise/portable.hpp"

// Type-II Anderson acceleration of v -> f(v), with g = f - v. It keeps the last changes in f and
// in g, finds the weights w that minimise |g - changes_g w|, and moves to f - changes_f w.
namespace nodeveil {

inline constexpr std::size_t anderson_depth = 10;

/// The accelerator's scalars, by their places in the back end's memory.
enum AndersonScalar : std::size_t {
  move_norm_at,  ///< |g|^2
  safe_norm_at,  ///< The same, at the last point that was kept.
  leapt_at,      ///< 1 if this point came from the weights.
  changes_at,    ///< How many of the latest changes count.
  fresh_fit_at,  ///< The newest change in g, times g.
  fresh_products_at,
  fits_at = fresh_products_at + anderson_depth,
  weights_at = fits_at + anderson_depth,
  gram_at = weights_at + anderson_depth,
  factor_at = gram_at + anderson_depth * anderson_depth,
  anderson_scalars = factor_at + anderson_depth * anderson_depth
};

struct Dot {
  const double* left;
  const double* right;
  NODEVEIL_PORTABLE double operator()(std::size_t i) const { return left[i] * right[i]; }
};

/// Takes g = relaxation (image - projected) and f = point + g, with their changes. Sums g^2.
struct RecordMove {
  double relaxation;
  const double* image;
  const double* projected;
  const double* point;
  double* move;
  double* target;
  double* move_change;
  double* target_change;
  NODEVEIL_PORTABLE double operator()(std::size_t i) const {
    const double g = relaxation * (image[i] - projected[i]);
    const double f = point[i] + g;
    move_change[i] = g - move[i];
    target_change[i] = f - target[i];
    move[i] = g;
    target[i] = f;
    return g * g;
  }
};

/// Sets the weights. A leap that made |g|^2 double is undone, and the changes are forgotten. Run
/// once.
struct ChooseWeights {
  double* scalars;
  std::size_t newest;  ///< The slot of the change just recorded.
  bool restart;        ///< f has changed, so that no earlier point counts.
  bool may_leap;

  NODEVEIL_PORTABLE void operator()(std::size_t /*only*/) const {
    for (std::size_t slot = 0; slot < anderson_depth; ++slot) {
      const double product = scalars[fresh_products_at + slot];
      gram(slot, newest) = gram(newest, slot) = product;
      scalars[fits_at + slot] += product;
      scalars[weights_at + slot] = 0;
    }
    scalars[fits_at + newest] = scalars[fresh_fit_at];
    const bool leapt = scalars[leapt_at] != 0 && !restart;
    scalars[leapt_at] = 0;
    if (leapt && !(scalars[move_norm_at] <= 2 * scalars[safe_norm_at])) {
      scalars[weights_at + newest] = 1;
      scalars[changes_at] = -1;
      return;
    }
    scalars[safe_norm_at] = scalars[move_norm_at];
    scalars[changes_at] = restart ? 0 : fmin(scalars[changes_at] + 1, double{anderson_depth});
    if (may_leap && scalars[changes_at] > 0) fit(static_cast<std::size_t>(scalars[changes_at]));
  }

 private:
  NODEVEIL_PORTABLE double& gram(std::size_t a, std::size_t b) const {
    return scalars[gram_at + a * anderson_depth + b];
  }
  NODEVEIL_PORTABLE double& factor(std::size_t a, std::size_t b) const {
    return scalars[factor_at + a * anderson_depth + b];
  }
  NODEVEIL_PORTABLE std::size_t slot_of(std::size_t age) const {
    return (newest + anderson_depth - age) % anderson_depth;
  }
  NODEVEIL_PORTABLE double& weight(std::size_t age) const {
    return scalars[weights_at + slot_of(age)];
  }

  /// Regularised least squares by Cholesky, on one thread, where no library reaches.
  NODEVEIL_PORTABLE void fit(std::size_t count) const {
    // The part in |g|^2 bounds the weights where g hardly changes.
    const double ridge = 1e-8 * scalars[move_norm_at] + 1e-290;
    for (std::size_t a = 0; a < count; ++a) {
      double solved = scalars[fits_at + slot_of(a)];
      double pivot = gram(slot_of(a), slot_of(a)) * (1 + 1e-10) + ridge;
      for (std::size_t b = 0; b < a; ++b) {
        double entry = gram(slot_of(a), slot_of(b));
        for (std::size_t c = 0; c < b; ++c) entry -= factor(a, c) * factor(b, c);
        factor(a, b) = entry / factor(b, b);
        pivot -= factor(a, b) * factor(a, b);
        solved -= factor(a, b) * weight(b);
      }
      factor(a, a) = sqrt(fmax(pivot, ridge));
      weight(a) = solved / factor(a, a);
    }
    double size = 0;
    for (std::size_t a = count; a-- > 0;) {
      for (std::size_t b = a + 1; b < count; ++b) weight(a) -= factor(b, a) * weight(b);
      weight(a) /= factor(a, a);
      size += fabs(weight(a));
    }
    if (size < 1e8) {
      scalars[leapt_at] = 1;
    } else {
      for (std::size_t a = 0; a < count; ++a) weight(a) = 0;
    }
  }
};

/// point = target - changes weights, for changes that lie `stride` apart.
struct Leap {
  const double* weights;
  const double* changes;
  std::size_t stride;
  const double* target;
  double* point;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    double value = target[i];
    for (std::size_t slot = 0; slot < anderson_depth; ++slot) {
      value -= weights[slot] * changes[slot * stride + i];
    }
    point[i] = value;
  }
};

}  // namespace nodeveil
