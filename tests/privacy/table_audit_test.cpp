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
  const Graph clique = complete(5);
  KnownGraph known(Adjacency::of(clique));
  const FlowExtension extension(known, 2);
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

TEST(FlowExtension, EachEndOfACellHasItsOwnCap) {
  // Two hubs in group a share six leaves in group b.
  std::vector<Edge> edges;
  std::vector<Member> members{{"0", "a"}, {"1", "a"}};
  for (Node leaf = 2; leaf < 8; ++leaf) {
    edges.insert(edges.end(), {{0, leaf}, {1, leaf}});
    members.push_back({std::to_string(leaf), "b"});
  }
  const Graph graph = Graph::from_edges(8, edges);
  const Groups groups = Groups::from_members(members);
  Devices devices(Execution{});
  Solvers solvers(devices);
  TablePlan plan = TableLayout({{2, 2}, {6, 6}}, 2).plan_of_cells();
  for (const auto& [at_hubs, at_leaves, flow] :
       {std::array{6U, 2U, 12U}, {6U, 1U, 6U}, {2U, 6U, 4U}, {5U, 2U, 10U}}) {
    plan.counts[1].caps = {{0, at_hubs}, {1, at_leaves}};
    EXPECT_EQ(GroupedGraph(graph, Roster::of(groups)).doubled_flows(plan, solvers),
              (std::vector<std::uint64_t>{0, std::uint64_t{2} * flow, 0}));
  }
}

TEST(TableAudit, EachKindOfPlanStaysWithinEpsilon) {
  for (const std::size_t groups : {1U, 2U}) {
    for (const audit::TableCase& setting : audit::table_cases(groups)) {
      const double share = audit::worst_table_share(setting, 4);
      EXPECT_LE(share, 1) << setting.name;
      EXPECT_GT(share, 0.45) << setting.name;
    }
  }
}

/// A sound planner, with a fault planted in its plan.
template <class Fault>
audit::TableCase planted(bool secret, const Fault& fault) {
  return {"", 2, secret, [=](const TableLayout& layout, const Graph& graph) {
            TablePlan plan = audit::public_cap(1, secret)(layout, graph);
            fault(plan, graph);
            return plan;
          }};
}

TEST(TableAudit, CatchesAPlanThatOverspendsForOneGroup) {
  for (const bool secret : {false, true}) {
    const auto fault = [](TablePlan& plan, const Graph&) { plan.counts.back().rate *= 1.2; };
    EXPECT_TRUE(audit::is_violation(audit::worst_table_share(planted(secret, fault), 4)));
  }
}

TEST(TableAudit, CatchesTheAccountOfPublicGroupsInSecretOnes) {
  EXPECT_TRUE(
      audit::is_violation(audit::worst_table_share({"", 2, true, audit::public_cap(1, false)}, 4)));
}

TEST(TableAudit, CatchesAPlannerThatLooksAtTheGraph) {
  for (const bool secret : {false, true}) {
    const auto fault = [=](TablePlan& plan, const Graph& graph) {
      for (auto& entry : plan.counts[0].caps) entry.second += graph.max_degree();
      spend_share(plan, 1, secret);
    };
    EXPECT_TRUE(audit::is_violation(audit::worst_table_share(planted(secret, fault), 4)));
  }
}

TEST(TableAccount, RefusesTheFirstQueryThatWouldOverspend) {
  const Graph graph = complete(4);
  const std::vector<Member> members{{"0", "a"}, {"1", "a"}, {"2", "b"}, {"3", "b"}};
  Devices devices(Execution{});
  Solvers solvers(devices);
  RandomBits random(1);
  TablePlan plan = TableLayout({{2, 2}, {2, 2}}, 2).plan_of_cells();
  plan.counts = {{{{0, 1}}, 0.125}, {{{0, 1}, {1, 2}}, 0.125}, {{{1, 1}}, 0.125}};
  for (const auto& [names, cost] :
       {std::pair{std::vector<std::string>{}, 0.375}, {{"a", "b"}, 0.5}}) {
    const Groups groups = Groups::from_members(members, names);
    const GroupedGraph grouped(graph, Roster::of(groups));
    const auto after = [&](double earlier, const TablePlan& last) {
      PrivateTable table(grouped, 1, solvers, random);
      table.noisy_sizes(0.25);
      table.draw_total(4, earlier - 0.25, 2);
      return table.noisy_flows(last).size();
    };
    EXPECT_EQ(after(1 - cost, plan), 3U);
    EXPECT_THROW(after(std::nextafter(1 - cost, 1), plan), std::logic_error);
    for (const double rate : {-1.0, 0.0, std::nan("")}) {
      TablePlan wrong = plan;
      wrong.counts[0].rate = rate;
      EXPECT_THROW(after(0.3, wrong), std::logic_error);
    }
    TablePlan stray = plan;
    stray.counts[0].caps[std::size_t{1} << 63U] = 1;
    EXPECT_THROW(after(0.3, stray), std::logic_error);
  }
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
