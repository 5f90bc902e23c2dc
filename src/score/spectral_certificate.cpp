#include "score/spectral_certificate.hpp"

#include <cmath>

#include "cpu/dense.hpp"
#include "cpu/workers.hpp"
#include "score/bounded_sum.hpp"
#include "score/moment_bound.hpp"

namespace nodeveil {
namespace {

/// Turns any factor into a moment pair, as the lower triangle of Z, whose diagonal is z.
///
/// In +-1 variables a moment pair is unit vectors v_0 ... v_n, and Z is the Gram matrix of the
/// (v_0 + v_i) / 2. So normalising is all the repair needed, and a useless row may be replaced.
Eigen::MatrixXd kept_moments(const Strategy& strategy, Index nodes) {
  const Index rank = std::min(static_cast<Index>(strategy.factor.size()) / (nodes + 1), nodes + 1);
  const ConstMatrixView factor(strategy.factor.data(), nodes + 1, rank);
  const auto usable = [](double norm) { return norm > 1e-100 && norm < 1e100; };
  const Eigen::RowVectorXd one = factor.row(0) / strategy.border;
  if (!usable(one.norm())) return Eigen::MatrixXd::Ones(nodes, nodes);

  const Eigen::RowVectorXd unit_one = one.normalized();
  Eigen::MatrixXd kept(nodes, rank);
  for (Index node = 0; node < nodes; ++node) {
    const Eigen::RowVectorXd sign = one - 2 * factor.row(node + 1);
    kept.row(node) = (unit_one + (usable(sign.norm()) ? sign.normalized() : unit_one)) / 2;
  }
  Eigen::MatrixXd moments = Eigen::MatrixXd::Zero(nodes, nodes);
  outer_product(kept.data(), nodes, rank, moments.data());
  return moments;
}

double density_of(SpectralQuery query, double nodes) { return 2 * query.edges / (nodes * nodes); }

/// Multiplies a lower triangle, entry by entry, by scale B / tolerance.
void weigh_by_centred(Eigen::MatrixXd& matrix, const Adjacency& graph, SpectralQuery query,
                      double scale) {
  const Index nodes = matrix.rows();
  const double density = density_of(query, static_cast<double>(nodes));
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
  const double weights = nodes * nodes * (1 + density_of(query, nodes)) / query.tolerance;
  return (weights + 4 * nodes) * (nodes + 8) * 0x1p-49;
}

}  // namespace

std::vector<double> removed_shares(const Strategy& strategy, std::size_t nodes) {
  const SerialBlas serial_blas;
  const Eigen::VectorXd kept = kept_moments(strategy, static_cast<Index>(nodes)).diagonal();
  std::vector<double> removed;
  for (const double share : kept) removed.push_back(confine(1 - share, 0, 1));
  return removed;
}

// With this remover, the score is at most (n - sum z) / 2 + kappa / 2, and on one side
// kappa + sum z = max over (w, W) of <sign B o Z / tolerance, W> + z . w.
double certify_remover(const Adjacency& graph, SpectralQuery query, const Strategy& remover,
                       double sign, const Hint& hint) {
  const auto nodes = static_cast<double>(graph.nodes());
  Eigen::MatrixXd weights = kept_moments(remover, static_cast<Index>(graph.nodes()));
  const Eigen::VectorXd kept = weights.diagonal();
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

  Eigen::MatrixXd weights = Eigen::MatrixXd::Zero(order, order);
  Eigen::VectorXd linear = Eigen::VectorXd::Ones(order);
  for (std::size_t side = 0; side < 2; ++side) {
    if (bound.shares[side] == 0) continue;
    const Eigen::MatrixXd moments = kept_moments(testers[side], order);
    weights += (side == 0 ? 1 : -1) * bound.shares[side] * moments;
    linear -= bound.shares[side] / 2 * moments.diagonal();
    bound.removed[side] = bound.nodes - moments.trace() + margin;
  }
  weigh_by_centred(weights, graph, query, -0.5);
  bound.value = bound.nodes / 2 - margin -
                moment_bound(std::move(weights), linear, hint.diagonal, hint.search_steps);
  return bound;
}

}  // namespace nodeveil
