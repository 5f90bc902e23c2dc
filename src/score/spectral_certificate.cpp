#include "score/spectral_certificate.hpp"

#include <cmath>

#include "cpu/dense.hpp"
#include "score/bounded_sum.hpp"
#include "score/moment_bound.hpp"

namespace nodeveil {
namespace {

/// z, and rows whose products are Z off its diagonal.
struct MomentPair {
  Eigen::VectorXd kept;
  Eigen::MatrixXd rows;
};

/// Turns any factor into a moment pair.
///
/// In +-1 variables a moment pair is unit vectors v_0 ... v_n, and Z is the Gram matrix of the
/// (v_0 + v_i) / 2. So a long v_i is shortened, and a useless one replaced. A short one gets the
/// rest of its length on an axis of its own, which shows only in Z_ii = (1 + v_0 . v_i) / 2.
MomentPair repair(const Strategy& strategy, Index nodes) {
  const Index rank = std::min(static_cast<Index>(strategy.factor.size()) / (nodes + 1), nodes + 1);
  const ConstMatrixView factor(strategy.factor.data(), nodes + 1, rank);
  const Eigen::RowVectorXd one = factor.row(0) / strategy.border;
  const double length = one.norm();
  if (!(length > 1e-100 && length < 1e100)) {
    return {Eigen::VectorXd::Ones(nodes), Eigen::MatrixXd::Ones(nodes, 1)};
  }

  const Eigen::RowVectorXd unit_one = one / length;
  Eigen::MatrixXd rows(nodes, rank);
  for (Index node = 0; node < nodes; ++node) {
    Eigen::RowVectorXd sign = one - 2 * factor.row(node + 1);
    if (!(sign.norm() < 1e100)) sign = one;
    rows.row(node) = (unit_one + sign / std::max(sign.norm(), length)) / 2;
  }
  return {rows * unit_one.transpose(), std::move(rows)};
}

/// The other triangle is never touched, so most of its pages never become resident.
Eigen::MatrixXd zero_triangle(Index order) {
  Eigen::MatrixXd matrix(order, order);
  matrix.triangularView<Eigen::Lower>().setZero();
  return matrix;
}

/// Adds scale Z to a lower triangle.
void add_moments(double scale, const MomentPair& pair, Eigen::MatrixXd& sum) {
  const Eigen::VectorXd diagonal = sum.diagonal() + scale * pair.kept;
  const blasint n = blas_size(sum.rows());
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, n, blas_size(pair.rows.cols()), scale,
              pair.rows.data(), n, 1, sum.data(), n);
  sum.diagonal() = diagonal;
}

/// Multiplies a lower triangle, entry by entry, by scale B / tolerance.
void weigh_by_centred(Eigen::MatrixXd& matrix, const Adjacency& graph, SpectralQuery query,
                      double scale) {
  const Index nodes = matrix.rows();
  const double density = query.density(static_cast<double>(nodes));
  Eigen::VectorXd centred(nodes);
  for (Index j = 0; j < nodes; ++j) {
    centred.setConstant(-density);
    if (j < graph.stored()) {
      for (const Node i : graph.neighbours(static_cast<Node>(j))) centred[i] = 1 - density;
    }
    matrix.col(j).tail(nodes - j).array() *=
        scale / query.tolerance * centred.tail(nodes - j).array();
  }
}

/// Covers every rounding outside `moment_bound`. A moment is at most 1 and is computed to within
/// (n + 8) 2^-51. It meets n^2 weights of at most (1 + density) / tolerance and 4 n of at most 1.
/// The factor of 4 to spare covers the weights' own rounding, and the sums.
double rounding_margin(SpectralQuery query, double nodes) {
  const double weights = nodes * nodes * (1 + query.density(nodes)) / query.tolerance;
  return (weights + 4 * nodes) * (nodes + 8) * 0x1p-49;
}

}  // namespace

std::vector<double> removed_shares(const Strategy& strategy, std::size_t nodes) {
  const Eigen::VectorXd kept = repair(strategy, static_cast<Index>(nodes)).kept;
  std::vector<double> removed;
  for (const double share : kept) removed.push_back(confine(1 - share, 0, 1));
  return removed;
}

// With this remover, the score is at most (n - sum z) / 2 + kappa / 2, and on one side
// kappa + sum z = max over (w, W) of <sign B o Z / tolerance, W> + z . w.
double certify_remover(const Adjacency& graph, SpectralQuery query, const Strategy& remover,
                       double sign, const Hint& hint) {
  const auto nodes = static_cast<double>(graph.nodes());
  const MomentPair pair = repair(remover, static_cast<Index>(graph.nodes()));
  const Eigen::VectorXd& kept = pair.kept;
  Eigen::MatrixXd weights = zero_triangle(kept.size());
  add_moments(1, pair, weights);
  weigh_by_centred(weights, graph, query, sign);
  const double earned = moment_bound(std::move(weights), kept, hint.diagonal, hint.search_steps);
  return nodes / 2 - kept.sum() + earned / 2 + rounding_margin(query, nodes);
}

// Kappa is at least the mix's average earning. With W and w the mix's signed and plain averages,
// the score is at least n / 2 - max over (z, Z) of <-B o W / (2 tolerance), Z> + (1 - w / 2) . z.
TesterBound certify_testers(const Adjacency& graph, SpectralQuery query,
                            const std::array<Strategy, 2>& testers, double first_share,
                            const Hint& hint) {
  const auto order = static_cast<Index>(graph.nodes());
  TesterBound bound{query, static_cast<double>(order)};
  const double margin = rounding_margin(query, bound.nodes);
  // On this grid the two shares add up to exactly 1.
  bound.shares[0] = std::round(confine(first_share, 0, 1) * 0x1p30) * 0x1p-30;
  bound.shares[1] = 1 - bound.shares[0];

  Eigen::MatrixXd weights = zero_triangle(order);
  Eigen::VectorXd linear = Eigen::VectorXd::Ones(order);
  for (std::size_t side = 0; side < 2; ++side) {
    if (bound.shares[side] == 0) continue;
    const MomentPair pair = repair(testers[side], order);
    add_moments((side == 0 ? 1 : -1) * bound.shares[side], pair, weights);
    linear -= bound.shares[side] / 2 * pair.kept;
    bound.removed[side] = bound.nodes - pair.kept.sum() + margin;
  }
  weigh_by_centred(weights, graph, query, -0.5);
  bound.value = bound.nodes / 2 - margin -
                moment_bound(std::move(weights), linear, hint.diagonal, hint.search_steps);
  return bound;
}

}  // namespace nodeveil
