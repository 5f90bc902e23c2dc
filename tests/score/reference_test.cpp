#include <gtest/gtest.h>

#include <thread>

#include "support/reference_tables.hpp"

namespace nodeveil::test {
namespace {

TEST(Score, BracketsHoldTheCapTable) { expect_cap_table({}); }

TEST(Score, BracketsHoldTheSpectralTable) { expect_spectral_table({}); }

TEST(Score, BracketsHoldTheSpectralTableByEitherRoute) {
  for (const Solver solver : {Solver::admm, Solver::factors})
    expect_spectral_table(Execution().set_solver(solver));
}

TEST(Score, BracketsHoldTheImputingTable) {
  for (const TableRow& row : table_rows(TEST_DATA_DIR "/imputing.tsv")) {
    const Bracket bracket = cap_score(reference_graph(row[0]), {std::stod(row[2]), true},
                                      std::stod(row[1]), std::stod(row[3]));
    EXPECT_LE(bracket.lower, std::stod(row[4]) + 1e-5) << testing::PrintToString(row);
    EXPECT_GE(bracket.upper, std::stod(row[4]) - 1e-5) << testing::PrintToString(row);
  }
}

TEST(Score, ManyCandidatesComeBackInTheOrderAsked) {
  const Graph graph = reference_graph("hubs30.mtx");
  const std::vector<double> counts{181, 76, 151, 136, 76, 140, 0, 135};
  const std::vector<Bracket> brackets = score(graph, CapScoreOptions{15, 0.9, counts, 0.01});
  ASSERT_EQ(brackets.size(), counts.size());
  for (std::size_t index = 0; index < counts.size(); ++index) {
    EXPECT_NEAR(brackets[index].lower, cap_score(graph, 15, 0.9, counts[index]).lower, 0.01);
  }
}

TEST(Score, TheWorkingSetGrowsToNodesOfLowDegree) {
  // 60 hubs of degree 100 share 100 leaves of degree 60. Removing leaves mends all hubs at once:
  // 20 leaves bring them to the cap of 80, where trimming the hubs alone would cost 60 * 20 / 28.
  const Graph graph = graph_where(160, [](Node from, Node to) { return from < 60 && to >= 60; });
  const Bracket bracket = cap_score(graph, 80, 0.9, 4800);
  EXPECT_LE(bracket.lower, 20);
  EXPECT_GE(bracket.upper, 20);
}

TEST(Score, TheWorkingSetMayLeaveOutNodesAboveTheCap) {
  // Three hubs push a cycle of 600 nodes above the cap of 3, which obeys it once the hubs are
  // trimmed. With w = 0 each hub keeps 3 of its 600 edges, so k = 3 (1 - 3 / 600).
  const Graph graph = graph_where(
      603, [](Node from, Node to) { return from < 3 ? to >= 3 : (to - from) % 598 == 1; });
  const Bracket bracket = cap_score(graph, 3, 0, 612);
  EXPECT_LE(bracket.lower, 2.985);
  EXPECT_GE(bracket.upper, 2.985);
}

TEST(Score, NoEdgesLeftScoresTheFractionalVertexCover) {
  const Graph cycle = graph_where(9, [](Node from, Node to) { return (to - from) % 7 == 1; });
  for (const auto& [graph, cover] :
       {std::pair{complete(2), 1.0}, {complete(7), 3.5}, {star(30), 1.0}, {cycle, 4.5}}) {
    for (const double discount : {0.0, 0.9}) {
      const Bracket bracket = cap_score(graph, 2, discount, 0);
      EXPECT_LE(bracket.lower, cover);
      EXPECT_GE(bracket.upper, cover);
    }
  }
}

TEST(Score, CancellingGivesNoResult) {
  Execution execution;
  execution.cancelled = [] { return true; };
  EXPECT_THROW(score(star(9), SpectralScoreOptions{5, {2}}, execution), Cancelled);
}

TEST(Grid, SharedWorkGivesTheBracketsOfSeparateSolves) {
  const Graph graph = reference_graph("powerlaw500.mtx");
  CapScoreOptions options{12, 0.5, {}};
  for (int step = 0; step < 41; ++step) options.edges.push_back(step * 17 % 40 * 60);
  const std::vector<Bracket> together = score(graph, options);
  for (std::size_t at = 0; at < together.size(); ++at) {
    const Bracket alone = cap_score(graph, 12, 0.5, options.edges[at]);
    EXPECT_LE(together[at].lower, alone.upper);
    EXPECT_GE(together[at].upper, alone.lower);
    EXPECT_LE(together[at].upper - together[at].lower, options.gap);
  }
}

TEST(Grid, BentChordsHoldTheSpectralScore) {
  for (const Attack attack : {Attack::hubs, Attack::clique}) {
    const Graph graph =
        generate({.nodes = 100, .degree = 20, .seed = 1, .attack = attack, .corruption = 0.05});
    SpectralScoreOptions options{12, {}, 0.1};
    for (int step = 0; step <= 60; ++step) options.degrees.push_back(18 + 0.05 * step);
    std::uint64_t solved = 0;
    Execution execution;
    execution.progress = [&](const Progress& progress) { solved = progress.candidates; };
    const std::vector<Bracket> together = score(graph, options, execution);
    EXPECT_LT(solved, together.size());
    for (std::size_t at = 0; at < together.size(); ++at) {
      const Bracket alone = score(graph, SpectralScoreOptions{12, {options.degrees[at]}, 0.005})[0];
      EXPECT_LE(together[at].lower, alone.upper);
      EXPECT_GE(together[at].upper, alone.lower);
      EXPECT_LE(together[at].upper - together[at].lower, options.gap);
    }
  }
}

TEST(Grid, BracketsDependNeitherOnThreadsNorOnWhenReportsFall) {
  const Graph graph = generate({.nodes = 100, .degree = 20, .seed = 1});
  SpectralScoreOptions spectral{12, {}};
  CapScoreOptions cap{18, 0.5, {}};
  for (int step = 0; step < 12; ++step) {
    spectral.degrees.push_back(18 + 0.3 * step);
    cap.edges.push_back(500 + 40 * step);
  }
  const auto bounds = [&](const Execution& execution) {
    std::vector<double> found;
    for (const auto& brackets : {score(graph, spectral, execution), score(graph, cap, execution)}) {
      for (const Bracket bracket : brackets)
        found.insert(found.end(), {bracket.lower, bracket.upper});
    }
    return found;
  };
  const std::vector<double> serial = bounds({.threads = 1});
  EXPECT_EQ(bounds({.threads = 3}), serial);
  // Each of the first polls outlasts the time between reports, so each round is then reported.
  int polls = 0;
  const auto slow = [&] {
    if (++polls < 8) std::this_thread::sleep_for(std::chrono::milliseconds(60));
    return false;
  };
  EXPECT_EQ(bounds({.threads = 1, .cancelled = slow}), serial);
}

}  // namespace
}  // namespace nodeveil::test
