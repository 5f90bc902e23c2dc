#include <gtest/gtest.h>

#include "cpu/cpu_backend.hpp"
#include "support/packed.hpp"

namespace nodeveil::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The blocks, straight from their definition.
std::vector<double> reference_rows(const SpectralShape& shape, const MatrixXd& adjacency,
                                   const MatrixXd& moments, const MatrixXd& mu, double kappa) {
  const Eigen::Index n = adjacency.rows();
  const double c = shape.border;
  const VectorXd x = moments.diagonal();
  const MatrixXd kept_pairs =
      1 + (moments - x.replicate(1, n) - x.transpose().replicate(n, 1)).array();
  const MatrixXd kept = shape.scale * (adjacency.array() - shape.density) * kept_pairs.array();
  std::vector<double> rows;
  MatrixXd block = MatrixXd::Zero(n + 1, n + 1);
  block(0, 0) = c * c;
  block.col(0).tail(n) = c * x;
  block.bottomRightCorner(n, n) = moments;
  append_packed(rows, shape.weight * block);
  for (const int side : {0, 1}) {
    const double sign = 1 - 2 * side;
    block(0, 0) = (shape.level * kappa - sign * kept.sum()) / (c * c);
    block.col(0).tail(n) = ((shape.level * (1 - x.array()).matrix() - mu.col(side)) / 2 +
                            sign * kept.rowwise().sum()) /
                           c;
    block.bottomRightCorner(n, n) = -sign * kept;
    block.diagonal().tail(n) += mu.col(side);
    append_packed(rows, block);
  }
  return rows;
}

TEST(SpectralMap, MatchesItsDefinitionAndItsAdjoint) {
  std::mt19937 random(1);
  const auto backend = make_cpu_backend(2);
  for (const Eigen::Index n : {1, 2, 7, 33, 801}) {
    const MatrixXd noise = gaussian(n, n, random);
    const MatrixXd moments = noise + noise.transpose();
    MatrixXd adjacency = (moments.array().sin() > 0.5).cast<double>();
    adjacency.diagonal().setZero();
    const MatrixXd mu = gaussian(n, 2, random);
    std::vector<double> entries;
    append_packed(entries, adjacency);
    const std::vector<std::uint8_t> joined(entries.begin(), entries.end());
    std::vector<double> variables;
    append_packed(variables, moments);
    variables.insert(variables.end(), mu.data(), mu.data() + mu.size());
    variables.push_back(0.7);

    const SpectralShape shape{static_cast<std::size_t>(n), 0.3, 0.4, 4.5, 2.5, 1.3};
    const auto map =
        backend->map(SpectralAffine{std::make_shared<DenseGraph>(shape.nodes, joined), shape});
    const std::vector<double> expected = reference_rows(shape, adjacency, moments, mu, 0.7);
    std::vector<double> rows(expected.size());
    map->apply(variables.data(), rows.data(), 1);
    EXPECT_LT((as_vector(rows) - as_vector(expected)).norm(), 1e-11 * as_vector(expected).norm());

    const VectorXd probe = gaussian(static_cast<Eigen::Index>(rows.size()), 1, random);
    std::vector<double> pulled(variables.size());
    map->apply(variables.data(), rows.data(), 0);
    map->adjoint(probe.data(), pulled.data());
    EXPECT_NEAR(probe.dot(as_vector(rows)), as_vector(pulled).dot(as_vector(variables)),
                1e-11 * as_vector(rows).norm());
  }
}

}  // namespace
}  // namespace nodeveil::test
