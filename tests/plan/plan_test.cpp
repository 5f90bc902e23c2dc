#include <gtest/gtest.h>

#include <cmath>

#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

/// The forecast must be within a factor of 1.5 of the true median error and 90th percentile. So
/// 1.5 times it must cover at least that share of releases, and two thirds of it at most that.
void expect_forecast_holds(PlanOptions options, int releases) {
  std::vector<double> errors;
  for (std::uint64_t seed = 0; seed < static_cast<std::uint64_t>(releases); ++seed) {
    GenerateOptions shape{.nodes = options.nodes, .degree = options.degree, .seed = seed};
    const auto edges = static_cast<double>(generate(shape).edges());
    shape.attack = options.corruption ? Attack::hubs : Attack::none;
    shape.corruption = options.corruption.value_or(0);
    // The forecast is for the worst forger, whose degree is just within the cap.
    if (options.corruption) shape.hub_degree = std::llround(2.5 * options.degree);
    const Release release = estimate(generate(shape), {options.epsilon.value_or(0), options.model,
                                                       seed, options.spread, options.corruption});
    errors.push_back(std::abs(static_cast<double>(release.edges) / edges - 1));
  }
  for (const double confidence : {0.5, 0.9}) {
    options.confidence = confidence;
    const double forecast = plan(options).error;
    const auto share_within = [&](double limit) {
      return static_cast<double>(std::count_if(errors.begin(), errors.end(),
                                               [&](double e) { return e <= limit; })) /
             releases;
    };
    EXPECT_GE(share_within(1.5 * forecast), confidence) << forecast;
    EXPECT_LE(share_within(forecast / 1.5), confidence) << forecast;
  }
}

TEST(Plan, ForecastsTheDefaultModel) {
  expect_forecast_holds({2000, 10, 1}, 300);
  expect_forecast_holds({500, 40, 4}, 300);
}

TEST(Plan, ForecastsTheInhomogeneousModel) {
  expect_forecast_holds({1000, 20, 1, Model::inhomogeneous, 1.5}, 200);
  expect_forecast_holds({400, 15, 2, Model::inhomogeneous, 1.5, 0.05}, 100);
}

TEST(Plan, ForecastsTheErdosRenyiModel) {
  expect_forecast_holds({100, 30, 1, Model::erdos_renyi}, 400);
  expect_forecast_holds({1500, 20, 1, Model::erdos_renyi}, 100);
  // Here the score levels off before the weight does, so far counts are drawn too.
  expect_forecast_holds({100, 30, 0.1, Model::erdos_renyi}, 100);
}

TEST(Plan, StaysFiniteAtTheEdgesOfItsRanges) {
  for (const std::uint64_t nodes : {std::uint64_t{2}, std::uint64_t{3}, max_nodes}) {
    for (const double degree : {1e-9, static_cast<double>(nodes - 1)}) {
      for (const double epsilon : {1e-9, 1e9}) {
        for (const PlanOptions& options :
             {PlanOptions{nodes, degree, epsilon},
              PlanOptions{nodes, degree, epsilon, Model::inhomogeneous, 2, 0.49},
              PlanOptions{nodes, degree, epsilon, Model::erdos_renyi, std::nullopt, 0.49}}) {
          const Plan result = plan(options);
          EXPECT_TRUE(std::isfinite(result.error + result.lower_bounds.front().error))
              << nodes << ' ' << degree;
        }
      }
    }
  }
}

TEST(Plan, TheEpsilonNeededMeetsTheTarget) {
  PlanOptions options{.nodes = 5000, .degree = 12, .target_error = 0.01};
  const Plan needed = plan(options);
  EXPECT_EQ(needed.epsilon_needed, needed.epsilon);
  EXPECT_LE(needed.error, 0.01);
  options.epsilon = 0.97 * needed.epsilon;
  EXPECT_GT(plan(options).error, 0.01);
  // No epsilon removes the doubt about what forged nodes' edges were.
  EXPECT_FALSE(
      plan({1000, 20, 1, Model::erdos_renyi, std::nullopt, 0.1, 0.9, 1e-4}).epsilon_needed);
}

TEST(Plan, GivesTheReferenceErrorsAndBounds) {
  const Plan result = plan({1001, 100, 0.5, Model::inhomogeneous, 3, 0.02});
  EXPECT_NEAR(result.laplace_error * 50050, 2000 * std::log(10), 1e-6);
  EXPECT_NEAR(result.sampling_error * 50050, 1.644854 * std::sqrt(50050 * 0.9), 1e-3);
  // The first bound is where the proof's bound on total variation meets the distance it needs.
  const double tau = 2 * result.lower_bounds.at(0).error * 0.1 * std::sqrt(1003 / (2 * 0.1 * 0.9));
  EXPECT_NEAR(std::exp(0.5) / 2 * tau / ((1 - tau) * (1 - tau)),
              std::log(8.1) / (1001 * std::expm1(1)), 1e-12);
  EXPECT_NEAR(result.lower_bounds.at(1).error, 1.5 * std::log(8.1) / 500.5, 1e-12);
  EXPECT_NEAR(result.lower_bounds.at(2).error, 0.03, 1e-12);
  for (const LowerBound& bound : result.lower_bounds) {
    EXPECT_TRUE(bound.applies);
    EXPECT_LT(bound.error, result.error);
  }
  EXPECT_FALSE(plan({1001, 100, 0.5, Model::erdos_renyi}).lower_bounds.at(1).applies);
}

}  // namespace
}  // namespace nodeveil::test
