#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

std::set<Node> neighbours(const Graph& graph, Node node) {
  const Adjacency& adjacency = Adjacency::of(graph);
  if (node >= adjacency.stored()) return {};
  return {adjacency.neighbours(node).begin(), adjacency.neighbours(node).end()};
}

TEST(Generate, BothModelsHaveTheDegreeAskedFor) {
  for (const RandomModel model : {RandomModel::erdos_renyi, RandomModel::power_law}) {
    for (const double degree : {0.0, 3.0, 600.0, 1999.0}) {
      const Graph graph = generate({.nodes = 2000, .degree = degree, .seed = 1, .model = model});
      // Five standard deviations of a sum of independent edges.
      EXPECT_NEAR(graph.edges(), 1000 * degree, 5 * std::sqrt(1000 * degree));
    }
  }
  EXPECT_LT(generate({.nodes = 2000, .degree = 3}).max_degree(), 20U);
  EXPECT_GT(generate({.nodes = 2000, .degree = 3, .model = RandomModel::power_law}).max_degree(),
            100U);
}

TEST(Generate, AnAttackRewiresOnlyItsForgedNodes) {
  GenerateOptions options{.nodes = 100, .degree = 30, .seed = 2};
  const Graph clean = generate(options);
  options.corruption = 0.05;
  for (const auto& [attack, forged_degree] :
       {std::pair{Attack::hubs, 99U}, {Attack::cut_off, 0U}, {Attack::clique, 4U}}) {
    options.attack = attack;
    const Graph attacked = generate(options);
    std::set<Node> forged;
    for (Node node = 0; node < 100; ++node) {
      if (neighbours(attacked, node).size() == forged_degree) forged.insert(node);
    }
    ASSERT_EQ(forged.size(), 5U);
    for (Node node = 0; node < 100; ++node) {
      if (forged.contains(node)) continue;
      std::set<Node> expected = neighbours(clean, node);
      std::erase_if(expected, [&](Node other) { return forged.contains(other); });
      if (attack == Attack::hubs) expected.insert(forged.begin(), forged.end());
      EXPECT_EQ(neighbours(attacked, node), expected);
    }
  }
}

TEST(Generate, BlocksFollowTheirRatioOrTheirMatrix) {
  const Scratch scratch;
  const GenerateOptions planted{.nodes = 1000, .degree = 19.97, .model = RandomModel::blocks};
  const GenerateOptions given{
      .nodes = 1000,
      .model = RandomModel::matrix,
      .probabilities = read_probabilities(scratch.write("q", "# Q\n0.03, 0.01,\n1e-2, 0.03,\n"))};
  for (const Graph& graph : {generate(planted), generate(given)}) {
    double across = 0;
    for (Node node = 0; node < 500; ++node) {
      for (const Node other : neighbours(graph, node)) across += other >= 500 ? 1 : 0;
    }
    EXPECT_NEAR(across, 2500, 5 * 50);
    EXPECT_NEAR(graph.edges() - across, 7485, 5 * 87);
  }
}

TEST(Generate, AFullMatrixGivesEachPairItsOwnChance) {
  GenerateOptions options{
      .nodes = 3, .model = RandomModel::matrix, .probabilities = {{1, 0, 1}, {0, 1, 1}, {1, 1, 0}}};
  EXPECT_EQ(neighbours(generate(options), 0), std::set<Node>{2});
  EXPECT_EQ(generate(options).edges(), 2U);
  for (const char* bad : {"0 1\n0 0\n", "0 1\n1\n", "2\n", "nan\n", "0,5;1\n", ""}) {
    EXPECT_THROW(
        (options.probabilities = read_probabilities(Scratch().write("q", bad)), generate(options)),
        InputError)
        << bad;
  }
}

TEST(Generate, HubsCanHaveAGivenDegree) {
  const Graph graph =
      generate({.nodes = 1000, .attack = Attack::hubs, .corruption = 0.01, .hub_degree = 70});
  EXPECT_EQ(graph.edges(), 700U);
  EXPECT_EQ(graph.max_degree(), 70U);
}

TEST(Generate, AWrittenGraphReadsBackWithItsIsolatedNodes) {
  const Scratch scratch;
  const Graph graph = generate({.nodes = 30000, .degree = 1, .seed = 3});
  for (const char* name : {"g.mtx", "g.mtx.gz"}) {
    graph.write(scratch.path(name));
    const Graph again = Graph::read(scratch.path(name));
    EXPECT_EQ(again.nodes(), graph.nodes());
    EXPECT_EQ(again.edges(), graph.edges());
    EXPECT_EQ(again.max_degree(), graph.max_degree());
  }
  EXPECT_TRUE(contents(scratch.path("g.mtx.gz")).starts_with("\x1f\x8b"));
  EXPECT_THROW(graph.write(scratch.path("missing/g.mtx")), InputError);
}

}  // namespace
}  // namespace nodeveil::test
