// The exact audit of a public cap and of tables by group, and faults planted to show that it can
// fail.

#include <gtest/gtest.h>

#include "bench/audit/tables.hpp"
#include "bench/rival_mechanisms.hpp"
#include "support/frequencies.hpp"
#include "support/graphs.hpp"
#include "trusted/sample/laplace.hpp"

namespace nodeveil::test {
namespace {

TEST(Laplace, HasTheExactDistributionAndNotAnother) {
  for (const mpq_class& rate : {mpq_class(3, 7), mpq_class(5, 2), mpq_class(0.3)}) {
    RandomBits random(1);
    std::vector<double> counts(9);
    for (int draw = 0; draw < 20000; ++draw)
      ++counts[std::clamp(discrete_laplace(rate, random).get_si(), -4L, 4L) + 4];
    const auto weights = [](double decay) {
      std::vector<double> by_bin(9);
      for (int value = -200; value <= 200; ++value)
        by_bin[std::clamp(value, -4, 4) + 4] += std::exp(-decay * std::abs(value));
      return by_bin;
    };
    EXPECT_TRUE(frequencies_match(counts, weights(rate.get_d()), 0));
    EXPECT_FALSE(frequencies_match(counts, weights(1.2 * rate.get_d()), 0));
  }
}

TEST(FlowExtension, HasItsKnownValues) {
  EXPECT_EQ(audit::doubled_flow(Adjacency::of(star(10)), 4), 8U);
  EXPECT_EQ(audit::doubled_flow(Adjacency::of(complete(3)), 1), 3U);
  EXPECT_EQ(audit::doubled_flow(Adjacency::of(complete(7)), 6), 42U);
  EXPECT_EQ(audit::doubled_flow(Adjacency::of(edgeless(2)), 1), 0U);
  const Graph graph = generate({300, 8, 1, RandomModel::power_law});
  for (const std::uint32_t cap : {1, 3, 8, 20})
    EXPECT_EQ(audit::doubled_flow(Adjacency::of(graph), cap),
              2 * bench::flow_extension(Adjacency::of(graph), cap));
}

TEST(FlowExtension, RefusesWhatIsNoProof) {
  const FlowExtension extension(Adjacency::of(complete(5)), 2);
  const FlowAndCut sound = find_largest_flow(extension.network());
  for (std::size_t arc = 0; arc < sound.flows.size(); ++arc) {
    FlowAndCut wrong = sound;
    wrong.flows[arc] += arc % 2 == 0 ? 1 : -1;
    EXPECT_THROW(std::ignore = extension.doubled(wrong), std::logic_error);
  }
  EXPECT_THROW(std::ignore = extension.doubled(
                   {std::vector<std::int64_t>(sound.flows.size()), sound.on_source_side}),
               std::logic_error);
  EXPECT_THROW(std::ignore = extension.doubled({}), std::logic_error);
}

TEST(TableAudit, ACapAndBothKindsOfGroupsStayWithinEpsilon) {
  for (const audit::TableCase setting : {audit::TableCase{1, false, 1},
                                         {1, false, 2},
                                         {2, false, 1},
                                         {2, true, 1},
                                         {2, false, std::nullopt}}) {
    const double share = audit::worst_table_share(setting, 4);
    EXPECT_FALSE(audit::is_violation(share)) << share;
    EXPECT_GT(share, 0.3);
  }
}

TEST(TableAudit, CatchesTheWholeEpsilonInEveryCell) {
  EXPECT_TRUE(audit::is_violation(audit::worst_table_share({2, false, 1}, 4, 2)));
}

TEST(TableAudit, CatchesKInPlaceOfTwoKLessOne) {
  EXPECT_TRUE(audit::is_violation(audit::worst_table_share({2, true, 1}, 4, 1.5)));
}

TEST(TableAudit, ReleasesHaveTheNoiseThatTheAuditAssumes) {
  // The first cell has one edge, and a third of epsilon.
  const Graph graph = Graph::from_edges(2, std::vector<Edge>{{0, 1}});
  const Groups groups =
      Groups::from_members(std::vector<Member>{{"0", "a"}, {"1", "a"}}, {"a", "b"});
  std::vector<double> counts(4);
  for (std::uint64_t seed = 0; seed < 3000; ++seed)
    ++counts[std::min<std::uint64_t>(
        estimate(graph, EstimateOptions{3, Model::any, seed}.set_cap(1).set_groups(groups), {1})
            .cells()[0]
            .edges,
        3)];
  const auto weights = [](double epsilon) {
    std::vector<double> by_bin(4);
    for (int noise = -99; noise <= 99; ++noise)
      by_bin[std::clamp(static_cast<int>(std::nearbyint(1 + noise / 2.0)), 0, 3)] +=
          std::exp(-epsilon * std::abs(noise) / 2);
    return by_bin;
  };
  EXPECT_TRUE(frequencies_match(counts, weights(1), 0));
  EXPECT_FALSE(frequencies_match(counts, weights(1.5), 0));
}

}  // namespace
}  // namespace nodeveil::test
