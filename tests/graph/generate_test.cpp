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
