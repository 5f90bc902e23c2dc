// Releases from the cores of a graph, against those from the whole of it.

#include <gtest/gtest.h>

#include <filesystem>
#include <random>

#include "bench/audit/cores.hpp"
#include "nodeveil.h"
#include "support/exact_distribution.hpp"
#include "support/files.hpp"
#include "support/reference_tables.hpp"

namespace nodeveil::test {
namespace {

Bracket score_from_cores(const Graph& graph, std::uint64_t first_size, Query query) {
  Devices devices = cpu(1);
  const CoreSource source = audit::source_of(graph, first_size);
  const Scoring scoring(devices, std::make_shared<KnownGraph>(source, graph.nodes()), CapShape());
  BatchRunner runner(devices, scoring.program());
  runner.open({query});
  runner.narrow_to(0.01);
  return runner.bracket(0);
}

void expect_overlap(const Graph& graph, std::uint64_t first_size, Query query) {
  const Bracket core = score_from_cores(graph, first_size, query);
  const Bracket whole = cap_score(graph, CapShape(), query.parameter, query.edges);
  EXPECT_LE(std::max(core.lower, whole.lower), std::min(core.upper, whole.upper))
      << "cap " << query.parameter << ", count " << query.edges;
}

Graph heavy_tailed(std::uint64_t nodes, std::uint64_t seed) {
  return generate({nodes, 6, seed, RandomModel::power_law});
}

/// Node v is in the group v mod 3.
std::pair<CoreSource, Groups> in_three_groups(const Graph& graph, bool secret) {
  const std::vector<std::string> names{"a", "b", "c"};
  std::vector<Member> members;
  for (Node node = 0; node < graph.nodes(); ++node)
    members.push_back({std::to_string(node), names[node % 3]});
  const Groups groups = Groups::from_members(members, secret ? names : std::vector<std::string>());
  CoreSource source = audit::source_of(graph, 1);
  for (std::size_t at = 0; at < names.size(); ++at)
    source.groups.push_back({names[at], groups.sizes()[at]});
  source.groups_are_secret = secret;
  source.above_caps = [&graph](const TableCaps& asked) {
    return audit::table_core_of(Adjacency::of(graph), 3, asked);
  };
  return {source, groups};
}

void expect_source_error(const CoreSource& source, const EstimateOptions& options,
                         const std::string& cause) {
  try {
    estimate_from_source(source, options);
    ADD_FAILURE() << "no error for " << cause;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
  }
}

TEST(Cores, BracketsOverlapThoseOfTheWholeGraph) {
  std::mt19937 random(1);
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Graph graph = seed % 2 == 0 ? heavy_tailed(40, seed) : generate({30, 5, seed});
    for (int query = 0; query < 5; ++query)
      expect_overlap(graph, 1 + random() % 5,
                     {static_cast<double>(1 + random() % 12),
                      static_cast<double>(random() % (2 * graph.edges()))});
  }
}

TEST(Cores, AnyMultipliersOnACoreStayBelowTheScore) {
  std::mt19937 random(2);
  std::uniform_real_distribution<> share;
  int informative = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph graph = generate({12, 4, seed});
    const CapQuery query{static_cast<double>(1 + seed % 6), 0, static_cast<double>(random() % 30)};
    const Bracket score = cap_score(graph, CapShape(), query.cap, query.edges);
    const CoreSource source = audit::source_of(graph, 1 + seed % 4);
    const KnownGraph known(source, graph.nodes());
    const WorkingSet set(known.ranking(), known.ranking().nodes());
    for (int trial = 0; trial < 50; ++trial) {
      const auto numbers = [&](std::size_t count, double scale) {
        std::vector<double> values(count);
        for (double& value : values) value = scale * share(random);
        return values;
      };
      const double lower = certify_lower(set, query,
                                         {numbers(set.size, share(random)),
                                          numbers(set.links.size(), 3), 2 * share(random) - 1.5})
                               .line.at(query);
      EXPECT_LE(lower, score.upper);
      EXPECT_GE(
          certify_upper(set, query, {numbers(set.size, 1), numbers(set.links.size(), 1)}).value,
          score.lower);
      informative += lower > score.upper / 2 ? 1 : 0;
    }
  }
  EXPECT_GT(informative, 50);
}

TEST(Cores, PublicGraphsGiveTheWholeGraphsBrackets) {
  const std::filesystem::path root = PUBLIC_DATA_DIR;
  if (root.empty() || !std::filesystem::exists(root)) GTEST_SKIP() << "no NODEVEIL_DATA_DIR";
  for (const auto& row : table_rows(root / "real" / "MANIFEST.tsv")) {
    SCOPED_TRACE(row[0]);
    const Graph graph = Graph::read(root / "real" / row[0]);
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
      const Release drawn = estimate(graph, {1, Model::any, seed});
      expect_overlap(
          graph, 100,
          {static_cast<double>(drawn.cap.value_or(1)), static_cast<double>(drawn.edges)});
    }
  }
}

TEST(Cores, DrawsKeepTheExactDistributionFromOneNode) {
  Devices devices = cpu(1);
  Solvers solvers(devices);
  RandomBits random(5);
  EXPECT_TRUE(draws_match_exact_distribution(
      Model::any, 10000, [&](const Adjacency& graph, const Domain& domain, double epsilon) {
        const CoreSource source{[&](std::uint64_t nodes) { return audit::core_of(graph, nodes); },
                                graph.nodes(), 1};
        return Estimator(solvers, std::make_shared<KnownGraph>(source, graph.nodes()), domain,
                         {epsilon})
            .draw(random);
      }));
}

TEST(Cores, AwkwardGraphsEndAndMostNeedFewNodes) {
  const auto largest_core = [](const Graph& graph) {
    std::uint64_t largest = 0;
    CoreSource source = audit::source_of(graph, 1);
    source.busiest = [&, ask = source.busiest](std::uint64_t nodes) {
      largest = std::max(largest, nodes);
      return ask(nodes);
    };
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
      const Release release = estimate_from_source(source, {1, Model::any, seed});
      EXPECT_LE(release.edges, graph.edges() + 30 * release.cap.value_or(0));
    }
    return largest;
  };
  EXPECT_EQ(largest_core(edgeless(1000)), 1U);
  EXPECT_LE(largest_core(star(2000)), 256U);
  EXPECT_LE(
      largest_core(graph_where(2000, [](Node from, Node to) { return (to - from) % 1995 <= 5; })),
      256U);
  EXPECT_LE(largest_core(graph_where(
                2000, [](Node from, Node to) { return from < 100 && to % 100 == from; })),
            256U);
  EXPECT_LE(largest_core(heavy_tailed(20000, 1)), 256U);
  EXPECT_LE(largest_core(complete(40)), 64U);
}

TEST(Cores, FlowsAreExactlyThoseOfTheWholeGraph) {
  const Graph graph = heavy_tailed(300, 1);
  for (const std::uint64_t cap : {1U, 3U, 20U, 299U}) {
    EstimateOptions options = EstimateOptions{1, Model::any, cap}.set_cap(cap);
    EXPECT_EQ(estimate_from_source(audit::source_of(graph, 1), options).edges,
              estimate(graph, options).edges);
    for (const bool secret : {false, true}) {
      const auto [source, groups] = in_three_groups(graph, secret);
      const auto table = estimate_from_source(source, options).table();
      const auto whole = estimate(graph, EstimateOptions(options).set_groups(groups)).table();
      for (std::size_t cell = 0; cell < 6; ++cell)
        EXPECT_EQ(table.value_or(TableSummary()).measurements.at(cell).measured,
                  whole.value_or(TableSummary()).measurements.at(cell).measured);
    }
  }
}

TEST(Cores, APlannedTableIsAsAccurate) {
  const Graph graph = generate({1500, 20, 1});
  for (const bool secret : {false, true}) {
    const Release release =
        estimate_from_source(in_three_groups(graph, secret).first, {2, Model::any, 1});
    EXPECT_NEAR(static_cast<double>(release.edges) / static_cast<double>(graph.edges()), 1, 0.05);
    EXPECT_EQ(release.groups().front().size.has_value(), !secret);
    EXPECT_EQ(release.nodes, secret ? 0U : 1500U);
  }
}

TEST(Cores, AContradictionEndsTheRelease) {
  const Graph graph = heavy_tailed(300, 1);
  using Fault = void (*)(Core&);
  for (const auto& [cause, fault] : std::vector<std::pair<std::string, Fault>>{
           {"does not start", [](Core& core) { ++core.edges; }},
           {"does not start", [](Core& core) { ++core.degrees.front(); }},
           {"does not start", [](Core& core) { core.inner_edges.erase(core.inner_edges.begin()); }},
           {"not of the size", [](Core& core) { core.degrees.push_back(core.outside_degree); }},
           {"do not fall", [](Core& core) { core.outside_degree = core.degrees.back() + 1; }},
           {"a loop or a repeat",
            [](Core& core) { core.inner_edges.push_back(core.inner_edges.front()); }},
           {"outside the core",
            [](Core& core) {
              core.inner_edges.push_back({0, 1000});
            }},
           {"more edges than the graph", [](Core& core) { core.edges = 20; }},
           {"edges that are left", [](Core& core) { core.outside_degree = 0; }},
           {"more nodes than", [](Core& core) { core.degrees.front() = 300; }}}) {
    CoreSource source = audit::source_of(graph, 4);
    source.busiest = [&, plant = fault](std::uint64_t nodes) {
      Core core = audit::core_of(Adjacency::of(graph), nodes);
      if (nodes > 4) plant(core);
      return core;
    };
    expect_source_error(source, EstimateOptions{1}.set_cap(2), cause);
  }
  CoreSource source = in_three_groups(graph, false).first;
  source.above_caps = [ask = source.above_caps](const TableCaps& asked) {
    TableCore core = ask(asked);
    --core.edges.front();
    return core;
  };
  expect_source_error(source, {1}, "every edge");
}

TEST(Cores, OnlyWhatFailsAfterTheFirstCoreIsCharged) {
  const Scratch scratch;
  const std::string ledger = scratch.path("ledger");
  Ledger::create(ledger, 5);
  const Graph graph = heavy_tailed(300, 1);
  CoreSource source = audit::source_of(graph, 1);
  expect_source_error(source, EstimateOptions{1, Model::erdos_renyi}.set_ledger(ledger),
                      "whole graph");
  for (const std::uint64_t answered : {0U, 1U}) {
    source.busiest = [&](std::uint64_t nodes) {
      if (nodes > answered) throw InputError("the server is gone");
      return audit::core_of(Adjacency::of(graph), nodes);
    };
    expect_source_error(source, EstimateOptions{1}.set_cap(2).set_ledger(ledger), "is gone");
    EXPECT_EQ(Ledger::read(ledger).spent, static_cast<double>(answered));
  }
}

TEST(Cores, ComeFromC) {
  const auto triangle = [](void* fails, std::uint64_t, nodeveil_core* core) -> const char* {
    constexpr std::array<std::uint32_t, 3> degrees{2, 2, 2};
    constexpr std::array<std::uint32_t, 6> ends{0, 1, 1, 2, 0, 2};
    nodeveil_core_set(core, 3, degrees.data(), 3, ends.data(), 3, 0);
    return *static_cast<bool*>(fails) ? "no connection" : nullptr;
  };
  bool fails = false;
  nodeveil_source* source = nullptr;
  nodeveil_options* options = nullptr;
  nodeveil_release* release = nullptr;
  ASSERT_EQ(nodeveil_source_new(triangle, &fails, &source), NODEVEIL_OK);
  nodeveil_options_new(&options);
  nodeveil_options_set(options, "epsilon", "1e6");
  nodeveil_options_set(options, "nodes", "4");
  nodeveil_options_set(options, "cap", "2");
  EXPECT_EQ(nodeveil_estimate_from_source(source, options, &release), NODEVEIL_OK);
  double density = 0;
  nodeveil_release_number(release, "density", &density);
  EXPECT_EQ(density, 0.5);
  nodeveil_release_free(release);
  fails = true;
  EXPECT_EQ(nodeveil_estimate_from_source(source, options, &release), NODEVEIL_BAD_INPUT);
  EXPECT_STREQ(nodeveil_last_error(), "the source failed: no connection");
  EXPECT_STREQ(nodeveil_last_error_kind(), "source");
  nodeveil_options_free(options);
  nodeveil_source_free(source);
}

}  // namespace
}  // namespace nodeveil::test
