#include <gtest/gtest.h>
#include <omp.h>

#include <cmath>

#include "support/graphs.hpp"
#include "trusted/release/domains.hpp"

namespace nodeveil::test {
namespace {

TEST(Domains, CapsRunFromOneToAllOtherNodes) {
  for (const std::uint64_t nodes : {std::uint64_t{2}, std::uint64_t{1001}, max_nodes}) {
    const Domain domain = any_graph_domain(nodes, 1);
    EXPECT_EQ(domain.parameters.front(), 1);
    EXPECT_EQ(domain.parameters.back(), nodes - 1);
    EXPECT_EQ(domain.strata.back().last, nodes * (nodes - 1) / 2);
    EXPECT_LT(domain.strata.size(), 250U);
  }
}

TEST(Domains, BandsTileEveryCountUnderTheirLargestTolerance) {
  for (const std::uint64_t nodes : {1, 2, 7, 300}) {
    const Domain domain = joint_domain(nodes, Model::erdos_renyi);
    std::uint64_t count = 0;
    for (std::size_t stratum = 0; stratum < domain.strata.size(); ++stratum) {
      ASSERT_EQ(domain.strata[stratum].first, count);
      for (; count <= domain.strata[stratum].last; ++count) {
        const double own = spectral_tolerance(nodes, static_cast<double>(count),
                                              Calibration(nodes, {1}).tolerance_multiple());
        ASSERT_GE(domain.parameters[stratum], own);
        ASSERT_LE(domain.parameters[stratum], 1.02 * own);
      }
    }
    EXPECT_EQ(count, nodes * (nodes - 1) / 2 + 1);
  }
}

TEST(Estimate, ExtremeGraphsAndEpsilonsReleaseNormally) {
  for (const Node nodes : {1, 2, 3, 40}) {
    for (const Graph& graph : {edgeless(nodes), star(nodes), complete(nodes)}) {
      for (const Model model : {Model::any, Model::erdos_renyi}) {
        for (const double epsilon : {5e-324, 0.001, 1.0, 100.0, 1e300}) {
          const Release release = estimate(graph, {epsilon, model, 1});
          EXPECT_LE(release.edges, nodes * (nodes - 1) / 2);
          EXPECT_DOUBLE_EQ(release.average_degree * nodes, 2.0 * release.edges);
          EXPECT_DOUBLE_EQ(release.density * (nodes - 1), release.average_degree);
        }
      }
    }
  }
}

TEST(Estimate, AHugeGridIsNeverListed) {
  const std::vector<Edge> path{{0, 1}, {1, 2}};
  EXPECT_LT(estimate(Graph::from_edges(max_nodes, path), {1, Model::any, 1}).edges, 1000U);
}

TEST(Estimate, IsFarCloserThanLaplaceNoiseOnASparseGraph) {
  const Graph graph = generate({.nodes = 20000, .degree = 6, .seed = 1});
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    EXPECT_NEAR(estimate(graph, {1, Model::any, seed}).edges, graph.edges(), 20000 / 50.0);
  }
}

TEST(Estimate, SeesThroughForgedHubs) {
  const Graph graph =
      generate({.nodes = 200, .degree = 40, .seed = 1, .attack = Attack::hubs, .corruption = 0.05});
  ASSERT_GT(graph.edges(), 200 * 54 / 2);
  EXPECT_NEAR(estimate(graph, {4, Model::erdos_renyi, 1}).average_degree, 40, 2);
}

TEST(Estimate, OnlyASeedMakesItRepeatable) {
  const Graph graph = reference_graph("powerlaw500.mtx");
  const int host_threads = 3;
  omp_set_num_threads(host_threads);
  Execution one_thread;
  one_thread.threads = 1;
  const Release seeded = estimate(graph, {0.5, Model::any, 9});
  EXPECT_EQ(estimate(graph, {0.5, Model::any, 9}, one_thread).edges, seeded.edges);
  EXPECT_FALSE(seeded.is_private);
  EXPECT_EQ(omp_get_max_threads(), host_threads);

  const Release first = estimate(graph, {0.5, Model::any, std::nullopt});
  EXPECT_TRUE(first.is_private);
  bool varies = false;
  for (int draw = 0; draw < 10; ++draw) {
    varies |= estimate(graph, {0.5, Model::any, std::nullopt}).edges != first.edges;
  }
  EXPECT_TRUE(varies);
}

}  // namespace
}  // namespace nodeveil::test
