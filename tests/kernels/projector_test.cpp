#include <gtest/gtest.h>

#include <limits>
#include <random>

#include "cpu/cpu_backend.hpp"
#include "polynomial_filter.hpp"
#include "support/packed.hpp"

namespace nodeveil::test {
namespace {

/// A matrix with `positive` eigenvalues above 0, and its projection, both packed.
std::pair<std::vector<double>, std::vector<double>> with_known_projection(Eigen::Index order,
                                                                          Eigen::Index positive) {
  std::mt19937 random(1);
  Eigen::MatrixXd vectors = gaussian(order, order, random);
  for (Eigen::Index j = 0; j < order; ++j) {
    for (Eigen::Index k = 0; k < 2 * j; ++k) {
      vectors.col(j) -= vectors.col(j).dot(vectors.col(k % j)) * vectors.col(k % j);
    }
    vectors.col(j).normalize();
  }
  Eigen::VectorXd values = Eigen::VectorXd::LinSpaced(order, -0.3, -2);
  values.head(positive) *= -1;
  std::pair<std::vector<double>, std::vector<double>> packed;
  append_packed(packed.first, vectors * values.asDiagonal() * vectors.transpose());
  append_packed(packed.second, vectors * values.cwiseMax(0).asDiagonal() * vectors.transpose());
  return packed;
}

std::unique_ptr<ConeProjector> block_projector(Eigen::Index order, Side side) {
  Cones cones;
  cones.psd = {{static_cast<std::size_t>(order), side}};
  return make_cpu_backend(1)->projector(cones);
}

TEST(Projector, ClampsScalarCones) {
  const auto projector = make_cpu_backend(1)->projector({1, {-1, -1, -1}, {2, 2, 2}, 2, {}});
  const std::vector<double> point{5, -3, 1, 3, -4, 4};
  std::vector<double> projected(point.size());
  projector->project(point.data(), projected.data(), Accuracy::exact);
  EXPECT_EQ(projected, (std::vector<double>{0, -1, 1, 2, 0, 4}));
}

// Moreau: the projection p of v is the one point of the cone with p - v in the cone and normal to
// p.
TEST(Projector, SplitsAPointAcrossEachRotatedCone) {
  const Cones cones{0, {}, {}, 1, {}, {2, 3, 40}};
  const auto projector = make_cpu_backend(1)->projector(cones);
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    Eigen::VectorXd point =
        Eigen::VectorXd::NullaryExpr(46, [&] { return std::normal_distribution()(random); });
    for (const Eigen::Index first : {1, 3, 6}) {
      point[first] *= std::pow(10, trial % 7);
      point[first + 1] *= std::pow(10, 1 - trial % 5);
    }
    Eigen::VectorXd projected(46);
    projector->project(point.data(), projected.data(), Accuracy::exact);
    for (const auto& [first, size] : {std::pair{1, 2}, {3, 3}, {6, 40}}) {
      const Eigen::VectorXd inside = projected.segment(first, size);
      const Eigen::VectorXd normal = inside - point.segment(first, size);
      const double rounding = 1e-13 * point.segment(first, size).squaredNorm();
      for (const Eigen::VectorXd& part : {inside, normal}) {
        EXPECT_GE(part.head(2).minCoeff(), -1e-9);
        EXPECT_GE(2 * part[0] * part[1] + rounding, part.tail(size - 2).squaredNorm());
      }
      EXPECT_NEAR(inside.dot(normal), 0, rounding);
    }
  }
}

TEST(Projector, EitherSideGivesThePsdProjection) {
  for (const Eigen::Index order : {1, 2, 13, 131}) {
    for (const Eigen::Index positive : {Eigen::Index{0}, order / 3, order}) {
      const auto [point, expected] = with_known_projection(order, positive);
      for (const Side side : {Side::positive, Side::negative}) {
        const auto projector = block_projector(order, side);
        std::vector<double> projected(point.size());
        projector->project(point.data(), projected.data(), Accuracy::exact);
        EXPECT_LT((as_vector(projected) - as_vector(expected)).norm(), 1e-10);
        EXPECT_EQ(static_cast<Eigen::Index>(projector->thin_factor(0).size()),
                  order * (side == Side::positive ? positive : order - positive));
      }
    }
  }
}

TEST(Projector, TrackingFollowsTheRankUpAndDown) {
  const auto projector = block_projector(251, Side::positive);
  for (const Eigen::Index positive : {3, 0, 20, 150, 5}) {
    const auto [point, expected] = with_known_projection(251, positive);
    std::vector<double> projected(point.size());
    for (int call = 0; call < 25; ++call) {
      projector->project(point.data(), projected.data(), Accuracy::tracked);
    }
    EXPECT_LT((as_vector(projected) - as_vector(expected)).norm(), 1e-4) << positive;
  }
}

TEST(PolynomialFilter, KeepsItsToleranceAtEveryScaleOfEigenvalue) {
  const auto backend = make_cpu_backend(1);
  PolynomialFilter filter(*backend, 131);
  const auto expect_close = [&](std::size_t order, const std::vector<double>& point,
                                const std::vector<double>& expected) {
    std::vector<double> projected(point.size());
    filter.project(order, point.data(), projected.data());
    EXPECT_LE((as_vector(projected) - as_vector(expected)).norm(),
              PolynomialFilter::tolerance * as_vector(point).norm());
  };
  for (const Eigen::Index order : {1, 2, 13, 131}) {
    for (const Eigen::Index positive : {Eigen::Index{0}, order / 3, order}) {
      const auto [point, expected] = with_known_projection(order, positive);
      expect_close(order, point, expected);
    }
  }
  expect_close(2, {0, 0, 0}, {0, 0, 0});
  for (int power = 0; power < 100; ++power) {
    const double small = std::pow(0.8, power);
    expect_close(2, {1e20, 0, -1e20 * small}, {1e20, 0, 0});
    expect_close(2, {-1, 0, small}, {0, 0, small});
  }
}

TEST(Projector, SurvivesAPointThatIsNotANumber) {
  const auto projector = block_projector(120, Side::positive);
  const std::vector<double> point(packed_size(120), std::numeric_limits<double>::quiet_NaN());
  std::vector<double> projected(point.size());
  for (const Accuracy accuracy : {Accuracy::tracked, Accuracy::exact}) {
    projector->project(point.data(), projected.data(), accuracy);
    EXPECT_TRUE(projector->thin_factor(0).empty());
  }
}

}  // namespace
}  // namespace nodeveil::test
