// Tables whose caps and noise the planner chooses, and their forecasts.

#include <cmath>
#include <numeric>
#include <random>

#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

/// Equal classes, with chances of an edge within a class and between two.
struct School {
  School(Node classes, Node class_size, double within, double between)
      : sizes(classes, class_size) {
    std::mt19937_64 random(classes);
    std::vector<Edge> edges;
    for (Node node = 0; node < classes * class_size; ++node) {
      members.push_back({std::to_string(node), std::to_string(node / class_size)});
      for (Node other = 0; other < node; ++other) {
        const bool same = node / class_size == other / class_size;
        if (!std::bernoulli_distribution(same ? within : between)(random)) continue;
        edges.push_back({other, node});
        ++cells[{std::to_string(other / class_size), std::to_string(node / class_size)}];
        within_classes += same ? 1 : 0;
      }
    }
    for (Node name = 0; name < classes; ++name) names.push_back(std::to_string(name));
    graph = Graph::from_edges(members.size(), edges);
  }

  [[nodiscard]] Release release(double epsilon, std::uint64_t seed, bool secret = false) const {
    const Groups groups =
        Groups::from_members(members, secret ? names : std::vector<std::string>());
    return estimate(graph, EstimateOptions{epsilon, Model::any, seed}.set_groups(groups));
  }

  double summed_error(const Release& release) {
    double sum = 0;
    for (const GroupPair& cell : release.cells())
      sum += std::abs(static_cast<double>(cell.edges) - truth(cell));
    return sum / static_cast<double>(graph.edges());
  }
  double truth(const GroupPair& cell) { return cells[{cell.from, cell.to}]; }

  std::vector<std::uint64_t> sizes;
  std::vector<Member> members;
  std::vector<std::string> names;
  std::map<std::pair<std::string, std::string>, double> cells;
  double within_classes = 0;
  Graph graph = Graph::from_edges({});
};

bool covers(const Interval& interval, double truth) {
  return static_cast<double>(interval.low) <= truth && truth <= static_cast<double>(interval.high);
}

TableSummary summary_of(const Release& release) { return release.table().value_or(TableSummary()); }

TEST(PlannedTables, CoverDenseClassesAndAreForecast) {
  School school(6, 30, 0.9, 0.15);
  constexpr int releases = 60;
  for (const bool secret : {false, true}) {
    int cells_covered = 0;
    int totals_covered = 0;
    std::vector<double> errors;
    for (std::uint64_t seed = 0; seed < releases; ++seed) {
      const Release release = school.release(4, seed, secret);
      for (const GroupPair& cell : release.cells())
        cells_covered += cell.from == cell.to && covers(cell.interval, school.truth(cell)) ? 1 : 0;
      totals_covered += covers(summary_of(release).within.interval, school.within_classes) ? 1 : 0;
      errors.push_back(school.summed_error(release));
    }
    // 90%, less three standard deviations.
    EXPECT_GE(cells_covered, 307);
    EXPECT_GE(totals_covered, 47);
    std::ranges::sort(errors);
    const double degree = static_cast<double>(school.graph.edges()) / 90;
    const Plan forecast = plan(PlanOptions{0, degree, 4.0}.set_group_sizes(school.sizes, secret));
    EXPECT_NEAR(std::log2(forecast.table_error().value_or(0) / errors[releases / 2]), 0, 1);
  }
}

TEST(PlannedTables, TotalsAreTheSumsOfTheirCells) {
  const Release release = School(4, 20, 0.5, 0.2).release(2, 1);
  std::array<std::uint64_t, 2> sums{};
  for (const GroupPair& cell : release.cells()) sums.at(cell.from == cell.to ? 1 : 0) += cell.edges;
  EXPECT_EQ(summary_of(release).between.edges, sums[0]);
  EXPECT_EQ(summary_of(release).within.edges, sums[1]);
  EXPECT_EQ(release.edges, sums[0] + sums[1]);
  EXPECT_FALSE(estimate(star(5), {1}).table());
}

TEST(PlannedTables, SayWhenTheyAreMostlyNoise) {
  const School school(8, 15, 0.5, 0.2);
  EXPECT_TRUE(summary_of(school.release(0.5, 1)).mostly_noise);
  EXPECT_FALSE(summary_of(school.release(100, 1)).mostly_noise);
  // Two of its three cells are empty, and all its edges are in the third.
  EXPECT_FALSE(summary_of(School(2, 100, 0, 0.5).release(2, 1)).mostly_noise);
}

TEST(PlannedTables, EndAtAnyEpsilonAndAreExactAtALargeOne) {
  for (School school : {School(1, 12, 0.5, 0), School(3, 10, 0.6, 0.3), School(5, 1, 0, 0.5)}) {
    for (const bool secret : {false, true}) {
      for (const double epsilon : {1e-300, 1e-6, 1e300}) {
        const Release release = school.release(epsilon, 1, secret);
        for (const GroupPair& cell : release.cells()) {
          EXPECT_TRUE(covers(cell.interval, static_cast<double>(cell.edges)));
          EXPECT_TRUE(epsilon == 1e-6 || covers(cell.interval, school.truth(cell)));
          EXPECT_LE(cell.interval.high, release.interval().high);
        }
      }
      EXPECT_EQ(school.summed_error(school.release(1e6, 1, secret)), 0);
    }
  }
}

TEST(PlannedTables, GiveEachCellsMeasurementWithItsTrueNoise) {
  School school(2, 20, 0.5, 0.2);
  const Groups groups = Groups::from_members(school.members);
  double deviation = 0;
  constexpr int releases = 400;
  for (std::uint64_t seed = 0; seed < releases; ++seed) {
    const Release release =
        estimate(school.graph, EstimateOptions{1, Model::any, seed}.set_cap(19).set_groups(groups));
    const CellMeasurement first = summary_of(release).measurements.at(0);
    ASSERT_NEAR(first.noise_scale, 2 * 19, 1e-6);
    deviation += std::abs(first.measured - school.truth(release.cells().at(0))) / releases;
  }
  EXPECT_NEAR(deviation, 2 * 19, 4 * 38 / std::sqrt(releases));
}

TEST(PlannedTables, AForecastRefusesSizesThatCannotBe) {
  expect_input_error([] { plan(PlanOptions{7, 2, 1.0}.set_group_sizes({3, 3})); }, "6 nodes");
  expect_input_error([] { plan(PlanOptions{0, 2, 1.0}.set_group_sizes({9, 0})); }, "at least 1");
  expect_input_error([] { plan(PlanOptions{9, 2, 1.0}.set_max_degree(4)); }, "--group-sizes");
}

TEST(PlannedTables, AForecastIsNotFooledByALuckyPrior) {
  const Plan found =
      plan(PlanOptions{.degree = 10, .target_error = 0.5}.set_group_sizes({25, 25, 25}));
  EXPECT_GT(found.epsilon_needed.value_or(0), 0.1);
  EXPECT_LE(plan(PlanOptions{0, 20, 1000.0}.set_group_sizes({25, 25, 25}).set_cap(3)).error, 1);
}

TEST(PlannedInterval, IsTheOneThatReleasesPrint) {
  const Graph graph = generate({2000, 10, 1});
  const Reach forecast = plan({2000, 10, 1.0}).interval();
  std::vector<double> widths;
  for (std::uint64_t seed = 0; seed < 21; ++seed) {
    const Interval interval = estimate(graph, {1, Model::any, seed}).interval();
    widths.push_back(static_cast<double>(interval.high - interval.low));
  }
  std::ranges::sort(widths);
  EXPECT_NEAR(widths[10] / (forecast.below + forecast.above), 1, 0.25);
}

}  // namespace
}  // namespace nodeveil::test
