// Releases with no node count, a public cap, or groups, and their intervals.

#include <cmath>

#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

constexpr const char* contacts = "a b\na c\nb c\nc d\nd e\ne f\n";
constexpr const char* roster = "id,team\na,x\nb,x\nc,y\nd,y\ne,y\nf,z\ng,z\n";

Groups groups_of(const std::string& text, const std::vector<std::string>& secret = {},
                 const ReadOptions& options = {}) {
  return Groups::read(Scratch().write("groups.csv", text), options, secret);
}

/// With so large an epsilon there is no noise to see.
Release exact_table(const Groups& groups, const std::string& graph = contacts) {
  return estimate(read(graph), EstimateOptions{1e6, Model::any, 1}.set_cap(9).set_groups(groups));
}

std::vector<std::uint64_t> cell_counts(const Release& release) {
  std::vector<std::uint64_t> found;
  for (const GroupPair& cell : release.cells()) found.push_back(cell.edges);
  return found;
}

TEST(SecretNodes, OnlyTheCountIsReleasedAndNothingShowsTheNodes) {
  const std::string declared = "%%MatrixMarket matrix coordinate pattern general\n";
  const ReadOptions secret = ReadOptions().set_secret_nodes(true);
  const EstimateOptions options{0.5, Model::any, 3};
  const Release first = estimate(read("1 2\n"), options);
  for (const Graph& graph : {read("1 2\n"), read(declared + "900 900 1\n1 2\n", secret),
                             Graph::from_edges(std::vector<Edge>{{5, 70000}})}) {
    const Release release = estimate(graph, options);
    EXPECT_EQ(release.nodes, 0U);
    EXPECT_TRUE(std::isnan(release.density) && std::isnan(release.average_degree));
    EXPECT_EQ(release.edges, first.edges);
    EXPECT_EQ(release.interval().high, first.interval().high);
  }
  for (const Graph& empty : {read(""), read("source,target\n"), read(declared + "0 0 0\n", secret),
                             read("graph [ ]", secret), Graph::from_edges({})})
    EXPECT_EQ(estimate(empty, options).nodes, 0U);
}

TEST(PublicCap, IsExactWhereItHoldsAndLowWhereItDoesNot) {
  EXPECT_EQ(estimate(star(30), EstimateOptions{1e6}.set_cap(29)).edges, 29U);
  EXPECT_EQ(estimate(star(30), EstimateOptions{1e6}.set_cap(4)).edges, 4U);
  EXPECT_LE(estimate(star(30), EstimateOptions{1e-300}.set_cap(4)).interval().high, 435U);
  EXPECT_NEAR(plan(PlanOptions{1000, 10, 2.0}.set_cap(40)).error * 5000, 20 * std::log(10), 0.1);
}

TEST(GroupTables, CountEachPairWhateverTheLayout) {
  for (const char* text : {roster, "a x\nb x\nc y\nd y\ne y\nf z\ng z\n", "who;side\nb;x\n",
                           "Staff "
                           "list\ngroup\tage\tname\nx\t1\ta\nx\t1\tb\ny\t2\tc\ny\t3\td\ny\t1\te\nz"
                           "\t1\tf\nz\t4\tg\n"}) {
    if (std::string(text).starts_with("who")) {
      EXPECT_EQ(estimate(read("b b\n"),
                         EstimateOptions{1}.set_groups(groups_of(text, {}, {.header = true})))
                    .nodes,
                1U);
      expect_input_error([&] { groups_of(text); }, "--group-header yes");
      continue;
    }
    const Release release = exact_table(groups_of(text));
    EXPECT_EQ(cell_counts(release), (std::vector<std::uint64_t>{1, 2, 0, 2, 1, 0})) << text;
    EXPECT_EQ(release.edges, 6U);
    EXPECT_EQ(release.nodes, 7U);
    EXPECT_EQ(release.groups().at(1).size, 3U);
    EXPECT_NEAR(release.cells().at(1).density.value_or(0), 2.0 / 6, 1e-12);
  }
}

TEST(GroupTables, SecretOnesDropOthersInSilenceAndShowNoSize) {
  const Release release = exact_table(groups_of(std::string(roster) + "h,\n", {"y", "x", "w"}),
                                      std::string(contacts) + "a unknown\n");
  EXPECT_EQ(cell_counts(release), (std::vector<std::uint64_t>{2, 2, 0, 1, 0, 0}));
  EXPECT_EQ(release.nodes, 0U);
  EXPECT_FALSE(release.groups().at(0).size || release.cells().at(0).density);
  EXPECT_EQ(exact_table(groups_of("", {"x"})).edges, 0U);
}

TEST(GroupTables, DoNotDependOnTheThreads) {
  std::vector<Member> members;
  members.reserve(400);
  for (int node = 0; node < 400; ++node)
    members.push_back({std::to_string(node), std::to_string(node % 3)});
  const EstimateOptions options =
      EstimateOptions{3, Model::any, 1}.set_groups(Groups::from_members(members));
  const Graph graph = generate({400, 10, 1});
  const Release release = estimate(graph, options, {3});
  EXPECT_EQ(cell_counts(release), cell_counts(estimate(graph, options, {1})));
  EXPECT_NEAR(static_cast<double>(release.edges), 2000, 400);
  EXPECT_THROW(estimate(graph, options, {.threads = 2, .cancelled = [] { return true; }}),
               Cancelled);
}

TEST(GroupTables, BadInputNamesItsCause) {
  expect_input_error([] { groups_of("id,group\na,x\na,y\n"); }, "'a' two groups");
  expect_input_error([] { groups_of("id,group\na,x\na,y\n", {"x"}); }, "an id two groups");
  expect_input_error([] { groups_of("id,group\na,x\nb,\n"); }, "has no group");
  expect_input_error([] { groups_of(roster, {"x", "x"}); }, "twice");
  expect_input_error([] { groups_of("id,age,group\na,1,x\n", {"x"}); }, "--group-columns");
  expect_input_error([] { exact_table(groups_of(roster), "a stranger\n"); }, "lacks");
  std::string many = "id,group\n";
  for (int group = 0; group <= 100; ++group)
    many += std::to_string(group) + "," + std::to_string(group) + "\n";
  expect_input_error([&] { groups_of(many); }, "at most 100");
  expect_input_error(
      [] {
        validate(EstimateOptions{1, Model::erdos_renyi}.set_groups(groups_of(roster)));
      },
      "--model any");
  expect_input_error(
      [] {
        validate(EstimateOptions{1, Model::erdos_renyi}.set_cap(3));
      },
      "--model any");
  expect_input_error([] { validate(EstimateOptions{1}.set_cap(0)); }, "--cap");
  expect_input_error([] { validate(EstimateOptions{1}.set_confidence(1)); }, "--confidence");
}

TEST(Intervals, CoverAboutAsOftenAsTheySay) {
  const Graph graph = generate({600, 12, 5});
  for (EstimateOptions options : {EstimateOptions{1}, EstimateOptions{1}.set_cap(40),
                                  EstimateOptions{1, Model::inhomogeneous, 0, 1.0}}) {
    int covered = 0;
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
      options.insecure_seed = seed;
      const Interval interval = estimate(graph, options.set_confidence(0.8)).interval();
      covered += interval.low <= graph.edges() && graph.edges() <= interval.high ? 1 : 0;
    }
    // 160 less four standard deviations, and never all of them.
    EXPECT_GE(covered, 138);
    EXPECT_LT(covered, 200);
  }
}

}  // namespace
}  // namespace nodeveil::test
