#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

GenerateOptions with_hubs(GenerateOptions options) {
  options.attack = Attack::hubs;
  options.corruption = 0.05;
  return options;
}

/// Every algorithm under both random-graph models, with both kinds of constants.
std::vector<EstimateOptions> every_estimator(double epsilon) {
  std::vector<EstimateOptions> all;
  for (const Algorithm algorithm : {Algorithm::joint, Algorithm::two_stage, Algorithm::coarse}) {
    for (const Constants constants : {Constants::tuned, Constants::paper}) {
      all.push_back({epsilon, Model::inhomogeneous, 1, 1.5, 0.05, algorithm, constants});
      all.push_back({epsilon, Model::erdos_renyi, 1, std::nullopt, 0.05, algorithm, constants});
    }
  }
  return all;
}

TEST(Calibration, CapBandsTileEveryCountAndCanHoldIt) {
  for (const std::uint64_t nodes :
       {std::uint64_t{1}, std::uint64_t{2}, std::uint64_t{999}, max_nodes}) {
    const Calibration calibration(nodes, {.model = Model::inhomogeneous, .spread = 1});
    for (const Domain& domain : {calibration.joint(), calibration.coarse()}) {
      std::uint64_t next = 0;
      for (std::size_t stratum = 0; stratum < domain.strata.size(); ++stratum) {
        ASSERT_EQ(domain.strata[stratum].first, next);
        ASSERT_LE(domain.strata[stratum].last,
                  nodes * static_cast<std::uint64_t>(domain.parameters[stratum]) / 2);
        next = domain.strata[stratum].last + 1;
      }
      EXPECT_EQ(next, nodes * (nodes - 1) / 2 + 1);
    }
    EXPECT_TRUE(calibration.joint().shape.value().imputes);
    EXPECT_EQ(calibration.coarse().shape.value().discount, 0.9);
  }
}

TEST(Calibration, TheTunedCapIsABinomialQuantile) {
  // Binomial(1000, 0.03) exceeds 47 with chance 0.0013, and 48 with chance 0.0007.
  const Calibration calibration(1000, {.model = Model::inhomogeneous, .spread = 1.5});
  EXPECT_EQ(calibration.fine(10000).parameters.front(), 48);
}

TEST(Calibration, TheToleranceFollowsTheNodesEpsilonAndCorruption) {
  const auto multiple = [](std::uint64_t nodes, double epsilon,
                           std::optional<double> corruption = {}) {
    return Calibration(nodes, {epsilon, Model::erdos_renyi, {}, {}, corruption})
        .tolerance_multiple();
  };
  EXPECT_EQ(multiple(100, 1), 3);
  EXPECT_NEAR(multiple(100000, 1), 7.704, 0.001);  // 2 sqrt(2 log(100000 / 60))
  EXPECT_EQ(multiple(100000, 0.1), multiple(10000, 1));
  EXPECT_NEAR(multiple(100000, 1, 0.01), 3.282, 0.001);
  EXPECT_EQ(multiple(1000, 1e300), multiple(1000, 60));
}

TEST(Estimate, ErdosRenyiStaysCloseOnALargeGraph) {
  const Graph graph = generate({.nodes = 30000, .degree = 30, .seed = 1});
  // The noise has a scale of about 80 edges. A fixed tolerance would be 1,000 edges low.
  for (std::uint64_t seed = 0; seed < 3; ++seed)
    EXPECT_NEAR(estimate(graph, {1, Model::erdos_renyi, seed}).edges, graph.edges(), 500);
}

TEST(Calibration, ThePapersConstantsAreAsPrinted) {
  EstimateOptions options{
      1, Model::inhomogeneous, 1, 2, 0.01, Algorithm::two_stage, Constants::paper};
  const double edges = 100000 * 30 / 2.0;
  const Calibration capped(100000, options);
  EXPECT_EQ(capped.coarse_stratum(edges).parameters.front(), 553);  // 2 log(100) 2 30 = 552.6
  EXPECT_EQ(capped.fine(edges).parameters.front(), 2764);           // 10 log(100) 2 30 = 2763.1
  EXPECT_EQ(capped.fine(edges).strata.front().last, 100000U * 2764 / 2);
  EXPECT_EQ(capped.warnings().size(), 2U);
  options.corruption = 1e-4;
  EXPECT_TRUE(Calibration(10000000, options).warnings().empty());
  options.model = Model::erdos_renyi;
  // (8 log(1000) + 4 sqrt(log(1000))) sqrt(100)
  EXPECT_NEAR(Calibration(1000, options).fine(50000).parameters.front(), 657.75, 0.01);
}

TEST(Estimate, EveryEstimatorReleasesOnExtremeGraphs) {
  for (const Node nodes : {1, 2, 20}) {
    for (const Graph& graph : {edgeless(nodes), star(nodes), complete(nodes)}) {
      for (const double epsilon : {0.001, 1.0, 100.0}) {
        for (const EstimateOptions& options : every_estimator(epsilon)) {
          const Release release = estimate(graph, options);
          EXPECT_LE(release.edges, nodes * (nodes - 1) / 2);
          EXPECT_EQ(release.stages.has_value(), options.algorithm == Algorithm::two_stage);
          const StageSplit split = release.stages.value_or(StageSplit{0, 0, epsilon});
          EXPECT_DOUBLE_EQ(split.coarse_epsilon + split.fine_epsilon, epsilon);
        }
      }
    }
  }
}

TEST(Estimate, EveryTunedEstimatorSeesThroughForgedHubs) {
  const GenerateOptions clean{.nodes = 200, .degree = 20, .seed = 1};
  const auto edges = static_cast<double>(generate(clean).edges());
  const Graph graph = generate(with_hubs(clean));
  ASSERT_GT(graph.edges(), 1.8 * edges);
  for (EstimateOptions options : every_estimator(8)) {
    if (options.constants == Constants::paper) continue;
    // A median, since any one draw may come from the tail.
    std::array<double, 5> errors{};
    for (std::uint64_t seed = 0; seed < errors.size(); ++seed) {
      options.insecure_seed = seed;
      errors.at(seed) = std::abs(static_cast<double>(estimate(graph, options).edges) / edges - 1);
    }
    std::sort(errors.begin(), errors.end());
    EXPECT_LT(errors[2], options.algorithm == Algorithm::coarse ? 0.5 : 0.25);
  }
}

TEST(Robust, FindsTheForgedHubsAndTheDensityWithoutThem) {
  const GenerateOptions clean{.nodes = 200, .degree = 30, .seed = 2};
  const auto edges = static_cast<double>(generate(clean).edges());
  const Graph graph = generate(with_hubs(clean));
  for (const RobustOptions& options : {RobustOptions{Model::erdos_renyi, 0.05},
                                       RobustOptions{Model::erdos_renyi, 0.05, std::nullopt, true},
                                       RobustOptions{Model::inhomogeneous, 0.05, 1.5}}) {
    const RobustEstimate result = robust(graph, options);
    EXPECT_NEAR(result.edges, edges, 0.02 * edges);
    EXPECT_FALSE(result.exceeds_corruption);
    ASSERT_EQ(result.suspects.size(), 10U);
    for (const Suspect& suspect : result.suspects) {
      EXPECT_EQ(Adjacency::of(graph).degree(std::stoi(suspect.name)), 199U);
    }
  }
  const RobustEstimate understated = robust(graph, {Model::inhomogeneous, 0.01, 1.5});
  EXPECT_TRUE(understated.exceeds_corruption);
  EXPECT_NEAR(understated.removed_share, 0.05, 0.005);
}

TEST(Robust, RemovesNoHonestNodeToBalanceACountBesideTheMinimum) {
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const Graph graph = generate(with_hubs({.nodes = 200, .degree = 30, .seed = seed}));
    EXPECT_EQ(robust(graph, {Model::erdos_renyi, 0.05}).suspects.size(), 10U) << seed;
  }
}

TEST(Robust, NamesSuspectsThatHaveNoEdgeInTheFile) {
  const Scratch scratch;
  const Graph graph = generate(
      {.nodes = 100, .degree = 50, .seed = 1, .attack = Attack::cut_off, .corruption = 0.04});
  graph.write(scratch.path("g"));
  std::set<std::string> isolated;
  for (Node node = 0; node < 100; ++node) {
    const Adjacency& adjacency = Adjacency::of(graph);
    if (node >= adjacency.stored() || adjacency.degree(node) == 0)
      isolated.insert(std::to_string(node + 1));
  }
  isolated.insert("");
  std::set<std::string> names;
  const Graph padded = Graph::read(scratch.path("g"), {.nodes = 101});
  for (const Suspect& suspect : robust(padded, {Model::erdos_renyi, 0.05}).suspects)
    names.insert(suspect.name);
  EXPECT_EQ(names, isolated);
}

TEST(Robust, HandlesExtremeGraphs) {
  for (const Node nodes : {1, 2, 30}) {
    for (const RobustOptions& options :
         {RobustOptions{Model::erdos_renyi, 0.1}, RobustOptions{Model::inhomogeneous, 0.1, 2}}) {
      EXPECT_EQ(robust(edgeless(nodes), options).density, 0);
      EXPECT_EQ(robust(complete(nodes), options).density, nodes > 1 ? 1 : 0);
    }
  }
}

}  // namespace
}  // namespace nodeveil::test
