#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "nodeveil.h"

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
  expect_bad(nodeveil_plan(nullptr, &report), "`nodes`");
  expect_bad(nodeveil_solve(nullptr, nullptr, &report), "null");
  set("epsilon", "1");
  set("time_limit", "5");
  expect_bad(nodeveil_estimate(graph, options, &release), "privacy guarantee");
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

TEST(Version, TheHeadersHaveTheLibrarysVersion) {
  EXPECT_EQ(nodeveil_version(), std::to_string(NODEVEIL_VERSION_MAJOR) + "." +
                                    std::to_string(NODEVEIL_VERSION_MINOR) + "." +
                                    std::to_string(NODEVEIL_VERSION_PATCH));
}

}  // namespace
}  // namespace nodeveil::test
