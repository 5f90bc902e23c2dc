#pragma once

#include <cstddef>
#include <cstdint>

#include "elementwise/packed.hpp"

// The spectral program's affine map and its adjoint, entry by entry.
//
// The variables are X (packed), mu+, mu- and kappa, and x = diag X. With K = scale (A - density) o
// Z and Z = one - x 1^T - 1 x^T + X, the three blocks are
//
//   weight [[one c^2, c x^T], [c x, X]]
//   [[(level kappa -+ 1^T K 1) / c^2, b^T / c], [b / c, diag mu+- -+ K]]
//
// where b = (level (one - x) - mu+-) / 2 +- K 1. `one` is 1 for the map, and 0 for its linear part.

namespace nodeveil {

struct SpectralShape {
  std::size_t nodes;
  double density;  ///< d / n
  double scale;    ///< level / tolerance
  double level;    ///< The tolerance after scaling.
  double border;   ///< c
  double weight;

  NODEVEIL_PORTABLE double centred(std::uint8_t joined) const { return scale * (joined - density); }
  NODEVEIL_PORTABLE std::size_t diagonal(std::size_t node) const {
    return packed_index(nodes, node, node);
  }
  // Places among the variables.
  NODEVEIL_PORTABLE std::size_t mu(std::size_t sign, std::size_t node) const {
    return packed_size(nodes) + sign * nodes + node;
  }
  NODEVEIL_PORTABLE std::size_t kappa() const { return mu(2, 0); }
  // Places among the rows. A block is its corner, its border, and then a matrix packed like X.
  NODEVEIL_PORTABLE std::size_t corner(std::size_t block) const {
    return block * packed_size(nodes + 1);
  }
  NODEVEIL_PORTABLE std::size_t edge(std::size_t block, std::size_t node) const {
    return corner(block) + 1 + node;
  }
  NODEVEIL_PORTABLE std::size_t body(std::size_t block) const { return edge(block, nodes); }
};

/// Writes the blocks off their diagonals and borders. Run on each pair, then `ApplyAtNode`.
struct ApplyAtPair {
  SpectralShape shape;
  double one;
  const std::uint8_t* joined;
  const double* variables;
  const double* x;
  double* rows;

  /// Returns K_ij, which the caller adds to the row sums of both nodes.
  NODEVEIL_PORTABLE double operator()(std::size_t at, std::size_t i, double x_j) const {
    const double moment = variables[at];
    const double kept = shape.centred(joined[at]) * (one - x[i] - x_j + moment * (1 / root_two));
    rows[shape.body(0) + at] = shape.weight * moment;
    rows[shape.body(1) + at] = -root_two * kept;
    rows[shape.body(2) + at] = root_two * kept;
    return kept;
  }
};

/// Writes the diagonals and borders.
struct ApplyAtNode {
  SpectralShape shape;
  double one;
  const double* variables;
  const double* row_sums;
  double* rows;

  /// Returns (K 1)_i, whose total goes to `apply_at_corners`.
  NODEVEIL_PORTABLE double operator()(std::size_t i) const {
    const double x = variables[shape.diagonal(i)];
    const double own = shape.centred(0) * (one - x);
    const double row = row_sums[i] + own;
    rows[shape.edge(0, i)] = root_two * shape.weight * shape.border * x;
    rows[shape.body(0) + shape.diagonal(i)] = shape.weight * x;
    for (std::size_t side = 0; side < 2; ++side) {
      const double sign = side == 0 ? 1 : -1;
      const double mu = variables[shape.mu(side, i)];
      rows[shape.edge(1 + side, i)] =
          root_two / shape.border * ((shape.level * (one - x) - mu) / 2 + sign * row);
      rows[shape.body(1 + side) + shape.diagonal(i)] = mu - sign * own;
    }
    return row;
  }
};

NODEVEIL_PORTABLE inline void apply_at_corners(SpectralShape shape, double one, double total,
                                               const double* variables, double* rows) {
  const double area = shape.border * shape.border;
  rows[shape.corner(0)] = shape.weight * one * area;
  rows[shape.corner(1)] = (shape.level * variables[shape.kappa()] - total) / area;
  rows[shape.corner(2)] = (shape.level * variables[shape.kappa()] + total) / area;
}

/// The derivative of the rows' inner product with the blocks, by (K 1)_i.
NODEVEIL_PORTABLE inline double row_sum_price(SpectralShape shape, const double* rows,
                                              std::size_t i) {
  return root_two / shape.border * (rows[shape.edge(1, i)] - rows[shape.edge(2, i)]) -
         (rows[shape.corner(1)] - rows[shape.corner(2)]) / (shape.border * shape.border);
}

/// Writes the adjoint at X_ij. Run on each pair, then `AdjointAtNode`.
struct AdjointAtPair {
  SpectralShape shape;
  const std::uint8_t* joined;
  const double* rows;
  const double* prices;
  double* variables;

  /// Returns the derivative by Z_ij, which the caller adds to the row sums of both nodes.
  NODEVEIL_PORTABLE double operator()(std::size_t at, std::size_t i, double price_j) const {
    const double pull =
        shape.centred(joined[at]) *
        (prices[i] + price_j - root_two * (rows[shape.body(1) + at] - rows[shape.body(2) + at]));
    variables[at] = shape.weight * rows[shape.body(0) + at] + pull * (1 / root_two);
    return pull;
  }
};

struct AdjointAtNode {
  SpectralShape shape;
  const double* rows;
  const double* prices;
  const double* row_sums;
  double* variables;

  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    const std::size_t at = shape.diagonal(i);
    const double plus = rows[shape.body(1) + at];
    const double minus = rows[shape.body(2) + at];
    const double plus_edge = rows[shape.edge(1, i)] / (root_two * shape.border);
    const double minus_edge = rows[shape.edge(2, i)] / (root_two * shape.border);
    variables[at] = shape.weight * (rows[shape.body(0) + at] +
                                    root_two * shape.border * rows[shape.edge(0, i)]) -
                    row_sums[i] - shape.centred(0) * (prices[i] - plus + minus) -
                    shape.level * (plus_edge + minus_edge);
    variables[shape.mu(0, i)] = plus - plus_edge;
    variables[shape.mu(1, i)] = minus - minus_edge;
  }
};

NODEVEIL_PORTABLE inline double adjoint_at_kappa(SpectralShape shape, const double* rows) {
  return shape.level * (rows[shape.corner(1)] + rows[shape.corner(2)]) /
         (shape.border * shape.border);
}

/// Writes 1 over the squared norm of X_ij's column, but for its small part in the borders.
struct NormAtPair {
  SpectralShape shape;
  const std::uint8_t* joined;
  double* variables;

  /// Returns the squared entry of the centred matrix, for the row sums.
  NODEVEIL_PORTABLE double operator()(std::size_t at, std::size_t /*i*/, double /*unused*/) const {
    const double square = shape.centred(joined[at]) * shape.centred(joined[at]);
    variables[at] = 1 / (shape.weight * shape.weight + 2 * square);
    return square;
  }
};

struct NormAtNode {
  SpectralShape shape;
  const double* degrees;
  const double* squares;
  double* variables;

  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    const double area = shape.border * shape.border;
    const double excess =
        shape.scale * (degrees[i] - shape.density * static_cast<double>(shape.nodes));
    const double own = excess * excess;
    variables[shape.diagonal(i)] =
        1 /
        (shape.weight * shape.weight * (1 + 2 * area) + 4 * squares[i] +
         (shape.level * shape.level + 4 * squares[i] + 4 * own) / area + 8 * own / (area * area));
    variables[shape.mu(0, i)] = variables[shape.mu(1, i)] = 1 / (1 + 0.5 / area);
    if (i == 0) variables[shape.kappa()] = area * area / (2 * shape.level * shape.level);
  }
};

}  // namespace nodeveil
