#include <gtest/gtest.h>

#include "bench/forgeries.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

TEST(Fit, OnlyTheRandomGraphModelsHaveOne) {
  const Graph graph = generate({.nodes = 100, .degree = 10, .seed = 1});
  EXPECT_FALSE(estimate(graph, {1, Model::any, 1}).fit().has_value());
  for (const Algorithm algorithm : {Algorithm::joint, Algorithm::two_stage, Algorithm::coarse}) {
    EXPECT_TRUE(estimate(graph, {1, Model::erdos_renyi, 1, {}, {}, algorithm}).fit().value().fits);
    EXPECT_TRUE(estimate(graph, {1, Model::inhomogeneous, 1, 2, {}, algorithm}).fit().value().fits);
  }
}

TEST(Fit, CountsBlatantHubsAndRejectsOnlyThoseThatNothingExplains) {
  const Graph graph = generate({.nodes = 600,
                                .degree = 10,
                                .seed = 1,
                                .attack = Attack::hubs,
                                .corruption = 0.1,
                                .hub_degree = 150});
  for (const Model model : {Model::erdos_renyi, Model::inhomogeneous}) {
    EstimateOptions options{8, model, 1};
    if (model == Model::inhomogeneous) options.spread = 1;
    const Release surprised = estimate(graph, options);
    EXPECT_FALSE(surprised.fit().value().fits);
    EXPECT_NEAR(static_cast<double>(surprised.fit().value().set_aside), 60, 15);
    EXPECT_NE(surprised.warnings.at(0).find("cannot be trusted"), std::string::npos);
    options.corruption = 0.1;
    const Release told = estimate(graph, options);
    EXPECT_TRUE(told.fit().value().fits);
    EXPECT_TRUE(told.warnings.empty());
  }
}

TEST(Fit, IntervalsCoverTheCountBeforeEveryForgery) {
  for (const Model model : {Model::erdos_renyi, Model::inhomogeneous}) {
    int missed = 0;
    int rejected = 0;
    for (const bench::Forgery forgery : bench::every_forgery()) {
      const bench::ForgedCase one{400, 30, forgery, 0.05, 1, 4, model};
      const Release release = estimate(one.graph(), one.options());
      const auto truth = static_cast<std::uint64_t>(one.clean_edges());
      missed += truth < release.interval().low || truth > release.interval().high ? 1 : 0;
      rejected += release.fit().value().fits ? 0 : 1;
      EXPECT_LT(release.interval().high - release.interval().low, truth) << one.name();
    }
    // Of 24, at the promised rates, more have a chance below 1 in 30 and 1 in 100.
    EXPECT_LE(missed, 5);
    EXPECT_LE(rejected, 2);
  }
}

TEST(Fit, AHeavyTailEndsSoonUnderTheImputingScore) {
  const Graph graph = generate({3000, 10, 1, RandomModel::power_law, 2.2});
  std::uint64_t steps = 0;
  const Execution watched{.progress = [&](const Progress& so_far) { steps = so_far.iterations; },
                          .cancelled = [&] { return steps > 20000; }};
  for (const std::uint64_t seed : {1, 2, 3})
    EXPECT_FALSE(estimate(graph, {2, Model::inhomogeneous, seed, 1}, watched).fit().value().fits);
}

TEST(Fit, StatedForgersNarrowTheImputingScoresBracket) {
  const auto gamma = [](Model model, std::optional<double> corruption) {
    return Calibration(1000, {1, model, {}, 1, corruption}).joint().tightness(1).relative_slack;
  };
  EXPECT_EQ(gamma(Model::inhomogeneous, {}), 1.0 / 32);
  EXPECT_EQ(gamma(Model::inhomogeneous, 0.05), 1.0 / 200);
  EXPECT_EQ(gamma(Model::erdos_renyi, 0.05), 1.0 / 32);
  EXPECT_EQ(gamma(Model::any, {}), 0);
}

TEST(Fit, SaysWhatItCannotDetect) {
  const Graph graph = generate({.nodes = 600, .degree = 10, .seed = 1});
  const auto fit_at = [&](double epsilon) {
    return estimate(graph, {epsilon, Model::erdos_renyi, 1}).fit().value();
  };
  EXPECT_LT(fit_at(8).undetected, 20U);
  EXPECT_GT(fit_at(1).undetected, 50U);
  const Fit drowned = fit_at(0.01);
  EXPECT_EQ(drowned.undetected, 600U);
  EXPECT_EQ(drowned.set_aside, 0U);
}

TEST(Fit, PlanAllowsForTheWorstForger) {
  // The benchmark's worst attack moves such a release by over 4%.
  const Plan forged = plan({10000, 50, 1, Model::erdos_renyi, {}, 0.05});
  EXPECT_GT(forged.error, 0.04);
  EXPECT_LT(forged.error, 0.07);
  EXPECT_LT(plan({10000, 50, 1, Model::erdos_renyi}).error, 0.002);
}

TEST(Attacks, EachHasItsShape) {
  const auto forged = [](Attack attack, double shape) {
    return generate(
        GenerateOptions{.nodes = 2000, .degree = 20, .seed = 1, .attack = attack, .corruption = 0.1}
            .set_attack_shape(shape));
  };
  const auto honest = static_cast<double>(
      generate(
          {.nodes = 2000, .degree = 20, .seed = 1, .attack = Attack::cut_off, .corruption = 0.1})
          .edges());
  const auto added = [&](Attack attack, double shape) {
    return static_cast<double>(forged(attack, shape).edges()) - honest;
  };
  // 200 forged nodes have 19,900 pairs, and had about 3,600 edges to honest nodes.
  EXPECT_NEAR(added(Attack::near_clique, 0.9), 0.9 * 19900, 200);
  EXPECT_NEAR(added(Attack::block, 0.5), 0.5 * 19900 + 360, 300);
  EXPECT_NEAR(added(Attack::island, 0.75), 0.75 * 2000 + 0.25 * 3600, 200);
  EXPECT_EQ(added(Attack::cliques, 1), 10 * 190);
  EXPECT_EQ(added(Attack::aimed, 2), 200 * 40);
  EXPECT_GE(forged(Attack::aimed, 2).max_degree(), 200U);
  EXPECT_NEAR(added(Attack::log_normal, 0.5), 4000 * std::exp(0.125), 600);
  for (const auto& [attack, shape] :
       {std::pair{Attack::hubs, 1.0}, {Attack::block, 1.5}, {Attack::aimed, 0.0}})
    EXPECT_THROW(forged(attack, shape), InputError);
}

}  // namespace
}  // namespace nodeveil::test
