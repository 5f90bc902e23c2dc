#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "nodeveil.h"
#include "support/files.hpp"

namespace nodeveil::test {
namespace {

class CApi : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(nodeveil_options_new(&options), NODEVEIL_OK);
    ASSERT_EQ(nodeveil_graph_from_csr(4, starts.data(), ends.data(), &graph), NODEVEIL_OK);
  }
  void TearDown() override {
    nodeveil_report_free(report);
    nodeveil_graph_free(graph);
    nodeveil_options_free(options);
  }
  void set(const char* name, const char* value) const {
    ASSERT_EQ(nodeveil_options_set(options, name, value), NODEVEIL_OK);
  }
  static void expect_bad(nodeveil_status status, const std::string& cause) {
    EXPECT_EQ(status, NODEVEIL_BAD_INPUT) << cause;
    EXPECT_NE(std::string(nodeveil_last_error()).find(cause), std::string::npos)
        << nodeveil_last_error();
  }

  const std::array<uint64_t, 5> starts{0, 1, 2, 3, 3};
  const std::array<uint32_t, 3> ends{1, 2, 3};
  nodeveil_options* options = nullptr;
  nodeveil_graph* graph = nullptr;
  nodeveil_report* report = nullptr;
};

TEST_F(CApi, ResultsHaveTheToolsKeys) {
  set("cap", "2");
  set("edges", "3,7");
  ASSERT_EQ(nodeveil_score(graph, options, &report), NODEVEIL_OK);
  double value = 0;
  ASSERT_EQ(nodeveil_report_number(report, "scores/1/lower", &value), NODEVEIL_OK);
  EXPECT_NEAR(value, 2, 0.05);
  for (const char* key : {"scores", "scores/2/lower", "~", ""})
    expect_bad(nodeveil_report_number(report, key, &value), "no number");
}

TEST_F(CApi, BadArgumentsGetAStatusAndANullHandle) {
  nodeveil_graph* other = graph;
  nodeveil_release* release = nullptr;
  expect_bad(nodeveil_graph_from_edges(2, ends.data(), 1, &other), "outside 0 to 1");
  EXPECT_EQ(other, nullptr);
  expect_bad(nodeveil_graph_from_edges(2, nullptr, 1, &other), "null");
  expect_bad(nodeveil_graph_from_csr(3, starts.data(), ends.data(), &other), "outside 0 to 2");
  expect_bad(
      nodeveil_graph_from_csr(2, std::array<uint64_t, 3>{0, 9, 1}.data(), ends.data(), &other),
      "must rise");
  expect_bad(nodeveil_graph_from_csr(UINT64_MAX, starts.data(), ends.data(), &other), "node count");
  expect_bad(nodeveil_graph_from_csr(4, nullptr, nullptr, &other), "null");
  expect_bad(nodeveil_graph_read(nullptr, nullptr, &other), "null");
  expect_bad(nodeveil_options_new(nullptr), "null");
  expect_bad(nodeveil_options_set(options, "epsilon", nullptr), "null");
  expect_bad(nodeveil_options_set(options, "epsilom", "1"), "epsilom");
  expect_bad(nodeveil_options_set_number(options, "epsilon", std::nan("")), "`epsilon`");
  expect_bad(nodeveil_options_set_number(options, "nodes", 1e300), "`nodes`");
  expect_bad(nodeveil_estimate(nullptr, options, &release), "null");
  expect_bad(nodeveil_estimate(graph, nullptr, &release), "`epsilon`");
  expect_bad(nodeveil_release_json(nullptr, nullptr), "null");
  expect_bad(nodeveil_plan(nullptr, &report), "`degree`");
  expect_bad(nodeveil_solve(nullptr, nullptr, &report), "null");
  set("epsilon", "1");
  set("time_limit", "5");
  expect_bad(nodeveil_estimate(graph, options, &release), "privacy guarantee");
  set("degree", "1");
  expect_bad(nodeveil_plan(options, &report), "`nodes`");
}

TEST_F(CApi, CallbacksFollowAndCancelTheWork) {
  uint64_t seen = 0;
  nodeveil_options_on_progress(
      options,
      [](void* to, uint64_t, uint64_t iterations, double) {
        *static_cast<uint64_t*>(to) = iterations;
      },
      &seen);
  nodeveil_options_on_cancel(
      options, [](void* from) { return *static_cast<uint64_t*>(from) > 0 ? 1 : 0; }, &seen);
  set("tolerance", "1");
  set("degree", "1");
  set("gap", "0.0001");
  EXPECT_EQ(nodeveil_score(graph, options, &report), NODEVEIL_CANCELLED);
  EXPECT_EQ(seen, 10U);
}

/// One handle of options that serves every call.
class SharedHandle : public CApi {
 protected:
  void SetUp() override {
    CApi::SetUp();
    set("epsilon", "1");
  }
  void read(const std::string& path) {
    nodeveil_graph_free(graph);
    ASSERT_EQ(nodeveil_graph_read(path.c_str(), options, &graph), NODEVEIL_OK);
  }
  /// Keeps the release's number at `key`.
  nodeveil_status release(const char* key = "nodes") {
    nodeveil_release* made = nullptr;
    nodeveil_status status = nodeveil_estimate(graph, options, &made);
    if (status == NODEVEIL_OK) status = nodeveil_release_number(made, key, &released);
    nodeveil_release_free(made);
    return status;
  }

  const std::string declaring = TEST_DATA_DIR "/forms/path.mtx";
  Scratch scratch;
  double released = 0;
};

TEST_F(SharedHandle, AReleaseTakesItsCapBesideEdges) {
  set("cap", "1000");
  set("edges", "3");
  ASSERT_EQ(release("cap"), NODEVEIL_OK);
  const double beside_edges = released;
  set("edges", "");
  ASSERT_EQ(release("cap"), NODEVEIL_OK);
  EXPECT_EQ(beside_edges, released);
  set("cap", "2.5");
  expect_bad(release(), "`cap`");
  set("edges", "3");
  EXPECT_EQ(release(), NODEVEIL_OK);
  set("cap", "2");
  set("model", "erdos-renyi");
  EXPECT_EQ(release(), NODEVEIL_OK);
}

TEST_F(SharedHandle, ABudgetMustBeTheLedgers) {
  const std::string ledger = scratch.path("ledger");
  set("budget", "2.1");
  expect_bad(release(), "`budget` needs `ledger`");
  set("ledger", ledger.c_str());
  ASSERT_EQ(nodeveil_ledger_create(ledger.c_str(), options, &report), NODEVEIL_OK);
  EXPECT_EQ(release(), NODEVEIL_OK);
  set("budget", "1.5");
  expect_bad(release(), "`budget` differs");
}

TEST_F(SharedHandle, NodesSetAfterReadingAreRefusedUnlessTheyChangeNothing) {
  read(declaring);
  for (const char* nodes : {"9", "secret"}) {
    set("nodes", nodes);
    expect_bad(release(), "must be set when a graph is read");
  }
  set("nodes", "4");
  EXPECT_EQ(release(), NODEVEIL_OK);
  set("nodes", "9");
  set("degree", "2");
  ASSERT_EQ(nodeveil_plan(options, &report), NODEVEIL_OK);
  expect_bad(release(), "`nodes=9`");
  read(declaring);
  EXPECT_EQ(release(), NODEVEIL_OK);
  EXPECT_EQ(released, 9);
}

TEST_F(SharedHandle, AReadingOptionSetLateIsRefusedUnlessItServedAnotherGraph) {
  const std::string table = scratch.write("g.csv", "source,target\na,b\n");
  read(table);
  set("format", "csv");
  set("header", "true");
  set("numeric_ids", "no");
  EXPECT_EQ(release(), NODEVEIL_OK);
  set("two_sided", "yes");
  expect_bad(release(), "`two_sided=yes` must be set when");
  set("nodes", "7");
  nodeveil_graph* other = nullptr;
  ASSERT_EQ(nodeveil_graph_read(table.c_str(), options, &other), NODEVEIL_OK);
  nodeveil_graph_free(other);
  EXPECT_EQ(release(), NODEVEIL_OK);
}

TEST_F(SharedHandle, AnOptionThatCanServeNoCallIsRefused) {
  set("group_skip", "1");
  expect_bad(release(), "`group_skip` needs `groups`");
  set("nodes", "20");
  set("degree", "2");
  set("ratio", "2");
  nodeveil_graph* made = nullptr;
  expect_bad(nodeveil_graph_generate(options, &made), "`random_model=blocks`");
  for (const char* model : {"blocks", "erdos-renyi"}) {
    set("random_model", model);
    EXPECT_EQ(nodeveil_graph_generate(options, &made), NODEVEIL_OK);
    nodeveil_graph_free(made);
  }
  expect_bad(nodeveil_options_check(options, "generate"), "takes no `epsilon`");
}

TEST_F(SharedHandle, AnErrorHasItsKindAndItsOptions) {
  set("spread", "2");
  expect_bad(release(), "`spread`");
  EXPECT_STREQ(nodeveil_last_error_kind(), "option");
  EXPECT_STREQ(nodeveil_last_error_options(), "spread,model");
  nodeveil_graph* none = nullptr;
  expect_bad(nodeveil_graph_read("my `cap` data.csv", options, &none), "my `cap` data.csv");
  EXPECT_STREQ(nodeveil_last_error_kind(), "file");
  EXPECT_STREQ(nodeveil_last_error_options(), "");
}

TEST_F(CApi, AStrictGraphsRosterIsReadStrictly) {
  const Scratch scratch;
  set("strict", "yes");
  nodeveil_graph_free(graph);
  ASSERT_EQ(nodeveil_graph_read(scratch.write("g", "a,b\n# c,d\n").c_str(), options, &graph),
            NODEVEIL_OK);
  nodeveil_options_free(options);
  ASSERT_EQ(nodeveil_options_new(&options), NODEVEIL_OK);
  set("epsilon", "1");
  set("groups", scratch.write("r", "id,group\n# c,x\nd,x\n").c_str());
  nodeveil_release* made = nullptr;
  ASSERT_EQ(nodeveil_estimate(graph, options, &made), NODEVEIL_OK) << nodeveil_last_error();
  double nodes = 0;
  EXPECT_EQ(nodeveil_release_number(made, "nodes", &nodes), NODEVEIL_OK);
  EXPECT_EQ(nodes, 2);
  nodeveil_release_free(made);
  set("strict", "no");
  expect_bad(nodeveil_estimate(graph, options, &made), "`strict=no`");
}

TEST(Version, TheHeadersHaveTheLibrarysVersion) {
  EXPECT_EQ(nodeveil_version(), std::to_string(NODEVEIL_VERSION_MAJOR) + "." +
                                    std::to_string(NODEVEIL_VERSION_MINOR) + "." +
                                    std::to_string(NODEVEIL_VERSION_PATCH));
}

TEST_F(CApi, SolvesAQuadraticProgramInASecondOrderCone) {
  // The nearest point to (3, 4) in the unit ball.
  const std::array<std::uint64_t, 3> starts{0, 1, 2};
  const std::array<std::uint32_t, 3> rows{0, 1, 2};
  const std::uint64_t size = 3;
  nodeveil_problem* problem = nullptr;
  ASSERT_EQ(nodeveil_problem_new_second_order(2, std::array{-3.0, -4.0}.data(), 3,
                                              std::array{1.0, 0.0, 0.0}.data(), starts.data(),
                                              &rows[1], std::array{-1.0, -1.0}.data(), 0, 0, 1,
                                              &size, 0, nullptr, &problem),
            NODEVEIL_OK);
  EXPECT_NE(nodeveil_problem_set_quadratic(problem, 2, starts.data(), rows.data(),
                                           std::array{1.0, -1.0}.data()),
            NODEVEIL_OK);
  EXPECT_EQ(nodeveil_problem_set_quadratic(problem, 2, starts.data(), rows.data(),
                                           std::array{1.0, 1.0}.data()),
            NODEVEIL_OK);
  nodeveil_report* report = nullptr;
  ASSERT_EQ(nodeveil_problem_solve(problem, nullptr, &report), NODEVEIL_OK);
  double objective = 0;
  EXPECT_EQ(nodeveil_report_number(report, "objective", &objective), NODEVEIL_OK);
  EXPECT_NEAR(objective, -4.5, 1e-3);
  nodeveil_report_free(report);
  nodeveil_problem_free(problem);
}

}  // namespace
}  // namespace nodeveil::test
