#include "search/spectral/spectral_sdp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cpu/dense.hpp"

namespace nodeveil {
namespace {

// At this level, the centred matrix of a random graph has a norm of about 2.
constexpr double level = 4.5;
constexpr double first_penalty = 0.1;

SpectralShape shape_of(std::size_t order, SpectralQuery query) {
  const auto nodes = static_cast<double>(order);
  return {.nodes = order,
          .density = query.density(nodes),
          .scale = level / query.tolerance,
          .level = level,
          .border = std::max(2.0, std::sqrt(nodes) / 4),
          .weight = root_two};
}

std::vector<double> scaled(std::vector<double> values, double scale) {
  for (double& value : values) value *= scale;
  return values;
}

/// The lower triangle of X. A row of its factor is the first axis less that of Z's. As in the
/// certificates, a short row gets the rest of its length on an axis of its own.
Eigen::MatrixXd removed_moments(const Strategy& strategy, Index nodes) {
  const auto rank = static_cast<Index>(strategy.rank);
  Eigen::MatrixXd rows = -ConstMatrixView(strategy.rows.data(), rank, nodes).transpose();
  rows.col(0).array() += 1;
  Eigen::MatrixXd moments = Eigen::MatrixXd::Zero(nodes, nodes);
  outer_product(rows.data(), nodes, rank, moments.data());
  moments.diagonal() = rows.col(0);
  return moments;
}

/// From a column-major factor, with n + 1 rows, of a multiple of [[c^2, c x^T], [c x, X]]. A
/// reflection turns its first row onto the first axis.
Strategy strategy_of(const std::vector<double>& thin, Index nodes, double border) {
  const Index rank = static_cast<Index>(thin.size()) / (nodes + 1);
  const ConstMatrixView factor(thin.data(), nodes + 1, rank);
  const double length = rank > 0 ? factor.row(0).norm() : 0;
  if (!(length > 1e-100 && length < 1e100)) return {};
  const double sign = factor(0, 0) > 0 ? -1 : 1;
  Eigen::VectorXd mirror = factor.row(0).transpose() / length;
  mirror[0] -= sign;
  mirror.normalize();
  Strategy strategy{static_cast<std::size_t>(rank), {}};
  strategy.rows.resize(static_cast<std::size_t>(rank * nodes));
  MatrixView rows(strategy.rows.data(), rank, nodes);
  rows = -sign * border / length * factor.bottomRows(nodes).transpose();
  for (Index node = 0; node < nodes; ++node) {
    rows.col(node) -= 2 * mirror.dot(rows.col(node)) * mirror;
    rows(0, node) += 1;
  }
  return strategy;
}

/// Packs scale [[corner, border^T], [border, body]], from the lower triangle of `body`.
void pack_block(double scale, double corner, const Eigen::VectorXd& border,
                const Eigen::MatrixXd& body, double* packed) {
  *packed++ = scale * corner;
  for (const double value : border) *packed++ = root_two * scale * value;
  for (Index j = 0; j < body.rows(); ++j) {
    *packed++ = scale * body(j, j);
    for (Index i = j + 1; i < body.rows(); ++i) *packed++ = root_two * scale * body(i, j);
  }
}

}  // namespace

std::shared_ptr<const DenseGraph> dense_graph(const Adjacency& graph) {
  std::vector<std::uint8_t> joined(packed_size(graph.nodes()));
  for (Node j = 0; j < graph.stored(); ++j) {
    for (const Node i : graph.neighbours(j)) {
      if (i > j) joined[packed_index(graph.nodes(), i, j)] = 1;
    }
  }
  return std::make_shared<DenseGraph>(graph.nodes(), std::move(joined));
}

SpectralSdp::SpectralSdp(const Adjacency& graph, SpectralQuery query)
    : graph_(graph), shape_(shape_of(graph.nodes(), query)) {}

Problem SpectralSdp::problem(std::shared_ptr<const DenseGraph> dense) const {
  Problem problem{
      SpectralAffine{std::move(dense), shape_}, {}, std::vector<double>(shape_.kappa() + 1)};
  // The remover and the testers have low rank. One is a slack, and the others are duals.
  const std::size_t order = shape_.nodes + 1;
  problem.cones.psd = {{order, Side::positive}, {order, Side::negative}, {order, Side::negative}};
  for (std::size_t node = 0; node < shape_.nodes; ++node) problem.cost[shape_.diagonal(node)] = 0.5;
  problem.cost[shape_.kappa()] = 0.5;
  return problem;
}

Iterate SpectralSdp::cold_start() const {
  Iterate start{std::vector<double>(shape_.kappa() + 1), {}, {}, first_penalty};
  std::fill_n(start.variables.data() + shape_.mu(0, 0), 2 * shape_.nodes, 0.9 * level);
  const auto nodes = static_cast<double>(shape_.nodes);
  const double imbalance = 2 * static_cast<double>(graph_.edges()) - shape_.density * nodes * nodes;
  start.variables[shape_.kappa()] = std::abs(imbalance) * shape_.scale / level;
  return start;
}

Iterate SpectralSdp::start_at(const DenseGraph& dense, const SpectralPoint& point,
                              double upper) const {
  const auto nodes = static_cast<Index>(shape_.nodes);
  const double border = shape_.border;
  Iterate start{std::vector<double>(shape_.kappa() + 1),
                {},
                std::vector<double>(shape_.corner(3)),
                first_penalty};

  // A tester's block has its share of its moments as the dual. `mix` is their signed mean W.
  Eigen::MatrixXd mix = Eigen::MatrixXd::Zero(nodes, nodes);
  for (std::size_t side = 0; side < 2; ++side) {
    const double share = side == 0 ? point.first_share : 1 - point.first_share;
    const Eigen::MatrixXd moments = removed_moments(point.testers[side], nodes);
    const Eigen::VectorXd removed = moments.diagonal();
    pack_block(share / (2 * level), border * border, border * removed, moments,
               &start.dual[shape_.corner(1 + side)]);
    for (Index j = 0; j < nodes; ++j) {
      mix.col(j).array() += (side == 0 ? share : -share) *
                            (1 - removed[j] - removed.array() + moments.col(j).array());
    }
  }

  // The remover's block has the matrix of the lower bound, bordered so that it annuls (c, x).
  const Eigen::MatrixXd moments = removed_moments(point.remover, nodes);
  const Eigen::VectorXd removed = moments.diagonal();
  for (Node j = 0; j < shape_.nodes; ++j) {
    for (Node i = j + 1; i < shape_.nodes; ++i) {
      const std::size_t at = packed_index(shape_.nodes, i, j);
      mix(i, j) *= shape_.centred(dense.joined[at]) / (2 * level);
      start.variables[at] = root_two * moments(i, j);
    }
    mix(j, j) = point.remover_multipliers[j];
    start.variables[shape_.diagonal(j)] = removed[j];
    const double own = shape_.centred(0) * (1 - removed[j]);
    start.variables[shape_.mu(0, j)] = level * point.tester_multipliers[0][j] + own;
    start.variables[shape_.mu(1, j)] = level * point.tester_multipliers[1][j] - own;
  }
  const Eigen::VectorXd edge = mix.selfadjointView<Eigen::Lower>() * removed / -border;
  pack_block(1 / shape_.weight, -edge.dot(removed) / border, edge, mix, start.dual.data());
  start.variables[shape_.kappa()] = 2 * upper - removed.sum();
  return start;
}

std::vector<std::size_t> SpectralSdp::diagonal_rows(std::size_t block) const {
  std::vector<std::size_t> rows;
  for (std::size_t node = 0; node < shape_.nodes; ++node) {
    rows.push_back(shape_.body(block) + shape_.diagonal(node));
  }
  return rows;
}

SpectralPoint SpectralSdp::point_of(const AdmmSolver& solver) const {
  // A longer solve wants a tighter bracket, so it searches harder.
  SpectralPoint point;
  point.search_steps = 30 + solver.iterations() / 5;
  const auto nodes = static_cast<Index>(shape_.nodes);
  point.remover = strategy_of(solver.thin_factor(0), nodes, shape_.border);
  point.remover_multipliers = scaled(solver.dual_at(diagonal_rows(0)), shape_.weight);
  for (std::size_t side = 0; side < 2; ++side) {
    point.testers[side] = strategy_of(solver.thin_factor(1 + side), nodes, shape_.border);
    point.tester_multipliers[side] = scaled(solver.slack_at(diagonal_rows(1 + side)), 1 / level);
  }
  const std::vector<double> corners = solver.dual_at({shape_.corner(1), shape_.corner(2)});
  point.first_share = corners[0] / (corners[0] + corners[1]);
  return point;
}

}  // namespace nodeveil
