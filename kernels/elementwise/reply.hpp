#pragma once

#include "elementwise/factor_rows.hpp"

// By node: the linear part of a best reply, and the diagonal that certifies it.

namespace nodeveil {

/// linear = constant + the multiples of the first entries of two adjacent rows.
struct SetLinear {
  StridedRows rows;
  std::uint32_t rank;
  double constant;
  double multiples[2];
  float* linear;
  NODEVEIL_PORTABLE void operator()(std::size_t node) const {
    linear[node] = static_cast<float>(constant + multiples[0] * rows[node][0] +
                                      multiples[1] * rows[node][rank]);
  }
};

/// At a best reply, the dual multipliers make M positive semidefinite, and singular on the
/// undecided nodes. Raising one by h costs the bound about h w (1 - w) + h^2 / (4 multiplier). So
/// the room goes to those nodes and to small multipliers, where it opens the widest spectral gap.
struct RaisedMultipliers {
  const float* multipliers;
  StridedRows rows;
  const float* scales;

  /// The share by which a decided node's multiplier rises. It costs about its square over 4.
  double share = 0;
  double step = 1;

  [[nodiscard]] NODEVEIL_PORTABLE double spread(std::size_t node) const {
    return fmax(0.0, double{rows[node][0]} * (1 - rows[node][0]));
  }
  [[nodiscard]] NODEVEIL_PORTABLE double raise(std::size_t node) const {
    const double scale = scales[node] + 0x1p-40;
    const double size = multipliers[node] / scale;
    return step * (scale + multipliers[node]) * fmax(4 * spread(node), 1 / (1 + size * size)) +
           multipliers[node] * share * share / (share + 4 * spread(node) + 0x1p-40) + 0x1p-34;
  }
};

struct CostOfRaise {
  RaisedMultipliers raised;
  NODEVEIL_PORTABLE double operator()(std::size_t node) const {
    const double raise = raised.raise(node);
    const double spread = raised.spread(node);
    return raise * (spread + (0.25 - spread) * raise / (raised.multipliers[node] + raise));
  }
};

/// S, S b and a first y, as trusted/certify/spectral/sparse_bound.hpp names them.
struct StartHint {
  RaisedMultipliers raised;
  const float* linear;
  double* scales;
  double* target;
  double* solution;
  NODEVEIL_PORTABLE void operator()(std::size_t node) const {
    const double root = sqrt(raised.multipliers[node] + raised.raise(node));
    scales[node] = 1 / root;
    target[node] = (linear[node] / root + root) / 2;
    solution[node] = root * raised.rows[node][0];
  }
};

/// It gives 1 - f_0.
struct Removed {
  StridedRows rows;
  NODEVEIL_PORTABLE double operator()(std::size_t node) const { return 1.0 - rows[node][0]; }
};

}  // namespace nodeveil
