#include <Eigen/Dense>
#include <filesystem>
#include <numbers>
#include <sstream>

#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

Sdp sdp_of(const std::string& text) { return Sdp::read(Scratch().write("p.dat-s", text)); }

/// Lovász's theta of a cycle, with the rows and columns of its block scaled by powers of
/// `round_length`.
std::string cycle_theta(int nodes, double round = 1) {
  std::ostringstream text;
  text.precision(17);
  text << nodes + 1 << "\n1\n" << nodes << "\n1";
  for (int edge = 0; edge < nodes; ++edge) text << " 0";
  const auto put = [&](int matrix, int i, int j) {
    text << "\n" << matrix << " 1 " << i << " " << j << " " << std::pow(round, i % 3 + j % 3);
  };
  for (int i = 1; i <= nodes; ++i) {
    put(1, i, i);
    put(1 + i, i, i % nodes + 1);
    for (int j = i; j <= nodes; ++j) put(0, i, j);
  }
  return text.str();
}

TEST(Solve, FindsTheKnownThetaOfOddCyclesAtAnyScale) {
  for (const int nodes : {5, 61}) {
    const double cosine = std::cos(std::numbers::pi / nodes);
    for (const double round : {1, 10}) {
      const Solution solution = solve(sdp_of(cycle_theta(nodes, round)), {1e-7});
      EXPECT_EQ(solution.status, SolveStatus::optimal);
      EXPECT_NEAR(solution.objective, nodes * cosine / (1 + cosine), 1e-4);
    }
  }
}

TEST(Solve, ReportsTheMeasuresOfThePointThatItReturns) {
  // The second accuracy is not reached, as there is no time.
  for (const SolveOptions& options : {SolveOptions{1e-2}, SolveOptions{1e-12, 1e-9}}) {
    const Solution found = solve(Sdp::read(TEST_DATA_DIR "/forms/small.dat-s"), options);
    const std::vector<double>& x = found.variables;
    const Eigen::Matrix2d slack(found.blocks.at(0).slack.data());
    const Eigen::Matrix2d dual(found.blocks.at(0).dual.data());
    const SolutionBlock& bounds = found.blocks.at(1);
    const double primal = std::hypot((slack - Eigen::Matrix2d{{x[0], 1}, {1, x[1]}}).norm(),
                                     bounds.slack[0] - x[0] + 2, bounds.slack[1] + x[1] - 5);
    EXPECT_NEAR(found.primal_residual, primal / 6, 1e-12);
    EXPECT_NEAR(found.dual_residual,
                std::hypot(dual(0, 0) + bounds.dual[0] - 1, dual(1, 1) - bounds.dual[1] - 2) / 3,
                1e-12);
    EXPECT_NEAR(found.objective, x[0] + 2 * x[1], 1e-12);
    EXPECT_NEAR(found.dual_objective, -2 * dual(0, 1) + 2 * bounds.dual[0] - 5 * bounds.dual[1],
                1e-12);
    EXPECT_GE(std::min({slack.determinant(), slack.trace(), dual.determinant(), dual.trace(),
                        bounds.slack[0], bounds.dual[1]}),
              -1e-12);
    EXPECT_EQ(found.status, options.time_limit ? SolveStatus::not_converged : SolveStatus::optimal);
    EXPECT_EQ(std::max({found.primal_residual, found.dual_residual, found.gap}) <= options.accuracy,
              !options.time_limit);
  }
}

TEST(Solve, NamesInfeasibilityWithACertificate) {
  // [[x, 1], [1, -x]] is never PSD.
  const Solution primal = solve(sdp_of("1\n1\n2\n1\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 -1\n"));
  ASSERT_EQ(primal.status, SolveStatus::primal_infeasible);
  const std::vector<double>& y = primal.blocks[0].dual;
  EXPECT_NEAR(y[1], -0.5, 1e-12);
  EXPECT_NEAR(y[0], y[3], 1e-8);
  EXPECT_GE(y[0] * y[3], 0.25 - 1e-12);
  // -x falls without end under [[x, 1], [1, x]], or if x is in no constraint at all.
  for (const char* entries : {"0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 1\n", ""}) {
    const Solution dual = solve(sdp_of(std::string("1\n1\n2\n-1\n") + entries));
    EXPECT_EQ(dual.status, SolveStatus::dual_infeasible);
    EXPECT_NEAR(dual.variables[0], 1, 1e-12);
  }
}

TEST(Solve, CopesWithDependentMatricesAndHugeSolutions) {
  EXPECT_NEAR(solve(sdp_of("2\n1\n1\n1 1\n0 1 1 1 3\n1 1 1 1 1\n2 1 1 1 1\n"), {1e-8}).objective, 3,
              1e-6);
  // x1 >= 1 and x2 >= 1e6 x1.
  const Solution far =
      solve(sdp_of("2\n1\n-2\n0 1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1e6\n2 1 2 2 1\n"), {1e-7});
  EXPECT_EQ(far.status, SolveStatus::optimal);
  EXPECT_NEAR(far.objective, 1e6, 10);
}

TEST(Solve, FallsBackOnConjugateGradientsForManyCoupledVariables) {
  // The least sum over a cycle with x_i + x_(i+1) >= 1.
  constexpr int size = 4101;
  std::ostringstream text;
  text << size << "\n1\n" << -size << "\n";
  for (int i = 0; i < size; ++i) text << "1 ";
  for (int i = 1; i <= size; ++i) {
    for (const int matrix : {0, i, i % size + 1})
      text << "\n" << matrix << " 1 " << i << " " << i << " 1";
  }
  EXPECT_NEAR(solve(sdp_of(text.str()), {1e-6}).objective, size / 2.0, 0.01);
}

TEST(Solve, AMalformedFileNamesItsLine) {
  const std::string head = "1\n2\n2 -2\n1\n";
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "truncated"},
           {"2\n1\n2\n1\n", ":4: the file is truncated"},
           {"x\n", ":1: expected the number of variables"},
           {"1\n1\n0\n", ":3: a block size"},
           {"2\n1\n2\n1\n0 1 1 1 1\n", ":5: more numbers"},
           {head + "2 1 1 1 1\n", ":5: the matrix number"},
           {head + "1 3 1 1 1\n", ":5: the block number"},
           {head + "1 1 1 3 1\n", ":5: the column"},
           {head + "1 1 1.5 1 1\n", ":5: the row"},
           {head + "1 1 1 1\n", ":5: expected the entry's value"},
           {head + "1 1 1 1 nan\n", ":5: expected the entry's value"},
           {head + "1 2 1 2 1\n", ":5: an entry off the diagonal"},
           {head + "1 1 1 2 1\n1 1 2 1 3\n", ":6: this entry was already given on line 5"},
           {"1\n1\n2000000000\n1\n", "memory"}}) {
    expect_input_error([&given = text] { solve(sdp_of(given)); }, cause);
  }
}

TEST(Solve, SdplibMatchesItsPublishedOptima) {
  const std::filesystem::path folder = PUBLIC_DATA_DIR "/sdplib";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "no NODEVEIL_DATA_DIR";
  for (const auto& row : table_rows(folder / "optima.tsv")) {
    if (std::stoi(row[2]) > 150) continue;  // The benchmark takes the slow ones.
    const Solution solution = solve(Sdp::read(folder / (row[0] + ".dat-s")), {1e-5});
    if (row[3].ends_with("infeasible")) {
      EXPECT_EQ(solution.status, row[3].starts_with("dual") ? SolveStatus::dual_infeasible
                                                            : SolveStatus::primal_infeasible);
    } else {
      EXPECT_EQ(solution.status, SolveStatus::optimal) << row[0];
      EXPECT_NEAR(solution.objective / std::stod(row[3]), 1, 1e-3) << row[0];
    }
  }
}

}  // namespace
}  // namespace nodeveil::test
