#include <Eigen/Dense>
#include <numbers>
#include <random>
#include <sstream>

#include "solver/elimination.hpp"
#include "solver/gram_factor.hpp"
#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

Sdp read_sdp(const std::string& text) { return Sdp::read(Scratch().write("p.dat-s", text)); }

/// Two PSD blocks of order 3 with a planted optimum, each rescaled, and bounds far from it.
std::pair<std::string, double> planted_sdp(std::mt19937& random) {
  const auto draw = [&] { return static_cast<double>(random() % 2001) / 1000 - 1; };
  const auto scale = [&] {
    return std::pow(10.0, static_cast<double>(random() % 10) - (random() % 2 == 0 ? 9 : 0));
  };
  constexpr int variables = 4;
  const VectorXd best = VectorXd::NullaryExpr(variables, draw);
  VectorXd cost = VectorXd::Zero(variables);
  std::ostringstream entries;
  entries.precision(17);
  for (int block = 1; block <= 2; ++block) {
    const MatrixXd axes =
        MatrixXd(MatrixXd::NullaryExpr(3, 3, draw)).householderQr().householderQ();
    const double factor = scale();
    const auto put = [&](int matrix, const MatrixXd& values) {
      for (int at = 0; at < 9; ++at) {
        if (at / 3 <= at % 3)
          entries << matrix << ' ' << block << ' ' << at / 3 + 1 << ' ' << at % 3 + 1 << ' '
                  << factor * values(at) << '\n';
      }
    };
    MatrixXd constant = -axes.leftCols(2) * axes.leftCols(2).transpose();
    for (int variable = 0; variable < variables; ++variable) {
      const MatrixXd half = MatrixXd::NullaryExpr(3, 3, draw);
      const MatrixXd matrix = half + half.transpose();
      constant += best[variable] * matrix;
      cost[variable] += axes.col(2).dot(matrix * axes.col(2));
      put(variable + 1, matrix);
    }
    put(0, constant);
  }
  for (int row = 1; row <= variables; ++row) {
    const double factor = scale();
    entries << row << " 3 " << row << ' ' << row << ' ' << -factor << "\n0 3 " << row << ' ' << row
            << ' ' << -factor * std::pow(10, 1 + random() % 9) << '\n';
  }
  std::ostringstream text;
  text.precision(17);
  text << variables << "\n3\n3 3 " << -variables << '\n'
       << cost.transpose() << '\n'
       << entries.str();
  return {text.str(), cost.dot(best)};
}

TEST(PlantedOptimum, OptimalAlwaysComesWithItsValueAtAnyScale) {
  std::mt19937 random(1);
  int solved = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const auto [text, optimum] = planted_sdp(random);
    const Solution found = solve(read_sdp(text));
    if (found.status == SolveStatus::not_converged) continue;
    ++solved;
    EXPECT_EQ(found.status, SolveStatus::optimal) << text;
    EXPECT_NEAR(found.objective, optimum, 1e-3 * (1 + std::abs(optimum))) << text;
  }
  EXPECT_GE(solved, 50);
}

TEST(Solve, ALooseBoundHidesNothing) {
  // The least x + 4 y with x y >= 1, under bounds of a million.
  const Solution found =
      solve(read_sdp("2\n2\n2 -2\n1 4\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n1 2 1 1 -1\n2 2 2 2 -1\n0 "
                     "2 1 1 -1e6\n0 2 2 2 -1e6\n"));
  EXPECT_EQ(found.status, SolveStatus::optimal);
  EXPECT_NEAR(found.objective, 4, 2e-3);
}

TEST(Solve, RefusesIntegersAndTheDenseFormatByName) {
  expect_input_error([] { read_sdp("1\n1\n-1\n1\n1 1 1 1 1\n*INTEGER\n*1\n"); }, "integer");
  expect_input_error([] { read_sdp("1\n1\n2\n{1}\n{ {0, 1}, {1, 0} }\n{ {1, 0}, {0, 1} }\n"); },
                     "dense SDPA");
  expect_input_error([] { solve(read_sdp("1\n1\n200000\n1\n")); }, "needs 11521 GB");
}

TEST(ConicSolver, TakesEachKindOfRowAndSolvesAgainWarm) {
  // x - y = b, x >= 0, and [[x, 1], [1, y]] PSD.
  const std::vector<std::uint64_t> starts{0, 3, 5};
  const std::vector<std::uint32_t> rows{0, 1, 2, 0, 4};
  const std::vector<double> values{1, -1, -1, -1, -1};
  std::vector<double> constants{1.5, 0, 0, std::numbers::sqrt2, 0};
  ConicSolver solver({starts, rows, values}, constants, std::vector{1.0, 1.0}, {1, 1, {2}});
  const Solution cold = solver.solve({1e-8});
  EXPECT_EQ(cold.status, SolveStatus::optimal);
  EXPECT_NEAR(cold.variables[0], 2, 1e-6);
  EXPECT_NEAR(cold.blocks.at(0).dual.at(0), -0.6, 1e-6);
  EXPECT_LT(solver.solve({1e-8}).iterations, cold.iterations);
  constants[0] = -1.5;
  solver.set_constants(constants);
  solver.set_costs(std::vector{2.0, 0.0});
  expect_input_error([&] { solver.set_costs(std::vector{1.0}); }, "expected 2 costs");
  expect_input_error([&] { solver.set_constants(std::vector(5, std::nan(""))); },
                     "must be numbers");
  EXPECT_NEAR(solver.solve({1e-8}).objective, 1, 1e-6);
  expect_input_error(
      [&] {
        ConicSolver({starts, rows, values}, constants, std::vector{1.0, 1.0}, {1, 1});
      },
      "more rows");
}

TEST(GramFactor, SolvesABandAndDeclinesWhatFillsIn) {
  std::mt19937 random(1);
  const auto joined = [&](std::uint32_t size, bool band) {
    SparseMatrix matrix{size};
    for (std::uint32_t row = 0; row < 4 * size; ++row) {
      const std::uint32_t column = row % size;
      matrix.indices.insert(
          matrix.indices.end(),
          {column,
           static_cast<std::uint32_t>((column + 1 + (band ? 0 : random() % (size - 1))) % size)});
      matrix.values.insert(matrix.values.end(), {2, 1});
      matrix.row_starts.push_back(matrix.indices.size());
    }
    return matrix;
  };
  std::vector<double> column(5000);
  column[0] = column[2] = 8;
  column[1] = 20;
  const SparseMatrix band = joined(5000, true);
  factorise_gram(band, {}, *plan_gram_factor(band, {}))->solve(column);
  EXPECT_NEAR(column[1], 1, 1e-8);
  EXPECT_NEAR(column[0], 0, 1e-8);
  EXPECT_EQ(plan_gram_factor(joined(20000, false), {}), nullptr);
}

TEST(GramFactor, SolvesWithLongRowsADenseTailAndAQuadraticTerm) {
  std::mt19937 random(1);
  const auto sparse_of = [](const MatrixXd& dense) {
    SparseMatrix matrix{static_cast<std::size_t>(dense.cols())};
    for (const auto& row : dense.rowwise()) {
      for (std::uint32_t column = 0; column < row.size(); ++column) {
        if (row[column] == 0) continue;
        matrix.indices.push_back(column);
        matrix.values.push_back(row[column]);
      }
      matrix.row_starts.push_back(matrix.indices.size());
    }
    return matrix;
  };
  for (const auto& [rows, columns, one_in] :
       {std::tuple{60, 30, 1U}, {30, 60, 1U}, {150, 100, 20U}}) {
    const MatrixXd dense = MatrixXd::NullaryExpr(rows, columns, [&, odds = one_in] {
      return random() % odds == 0 ? std::normal_distribution()(random) : 0;
    });
    MatrixXd square = MatrixXd::Identity(columns, columns);
    square(0, 1) = square(1, 0) = 0.5;
    const SparseMatrix matrix = sparse_of(dense);
    const SparseMatrix quadratic = sparse_of(square);
    const auto plan = plan_gram_factor(matrix, quadratic);
    EXPECT_GT(plan->dense_work, 0);
    const VectorXd wanted = VectorXd::LinSpaced(columns, 1, 2);
    VectorXd found = dense.transpose() * (dense * wanted) + square * wanted;
    factorise_gram(matrix, quadratic, *plan)
        ->solve({found.data(), static_cast<std::size_t>(columns)});
    EXPECT_LT((found - wanted).norm(), 1e-6);
  }
}

/// The relaxation of cutting a random graph in two equal halves. <J, Y> = 0 leaves Y no interior.
TEST(Solve, FollowsAVariableThatMustGoToInfinity) {
  constexpr int nodes = 30;
  std::ostringstream text;
  text << nodes + 1 << "\n1\n" << nodes << "\n0";
  for (int node = 1; node <= nodes; ++node) text << " 1";
  std::mt19937 random(1);
  for (int i = 1; i <= nodes; ++i) {
    text << '\n' << i + 1 << " 1 " << i << ' ' << i << " 1";
    for (int j = i; j <= nodes; ++j) {
      text << "\n1 1 " << i << ' ' << j << " 1";
      if (j > i && random() % 6 == 0) text << "\n0 1 " << i << ' ' << j << " 0.25";
    }
  }
  const Solution found = solve(read_sdp(text.str()), {1e-6});
  EXPECT_EQ(found.status, SolveStatus::optimal);
  EXPECT_LT(found.iterations, 1000U);
}

/// Max-cut on an odd cycle, with Y's diagonal fixed at 1, 4 or 9 by constraints in reverse order.
std::string cycle_cut(int nodes) {
  std::ostringstream text;
  text.precision(17);
  const auto length = [](int node) { return 1.0 + node % 3; };
  text << nodes << "\n1\n" << nodes << "\n";
  for (int node = nodes; node >= 1; --node) text << -2 * length(node) * length(node) << ' ';
  for (int node = 1; node <= nodes; ++node) {
    const int next = node % nodes + 1;
    text << '\n'
         << nodes + 1 - node << " 1 " << node << ' ' << node << " -2\n0 1 " << node << ' ' << node
         << ' ' << 0.5 / length(node) / length(node) << "\n0 1 " << node << ' ' << next << ' '
         << -0.25 / length(node) / length(next);
  }
  return text.str();
}

TEST(ThinFactors, ProveTheKnownValueOfACycle) {
  const Solution found = solve(read_sdp(cycle_cut(71)));
  const double optimum = 71 * (1 + std::cos(std::numbers::pi / 71)) / 2;
  ASSERT_EQ(found.status, SolveStatus::optimal);
  EXPECT_GE(found.objective, optimum);
  EXPECT_LE(found.dual_objective, optimum + 1e-9);
  EXPECT_LE(found.objective - found.dual_objective, 1e-4 * (1 + 2 * found.objective));
  const Eigen::Map<const MatrixXd> factor(found.factor().data(), std::ssize(found.factor()) / 71,
                                          71);
  EXPECT_LT((factor.transpose() * factor -
             Eigen::Map<const MatrixXd>(found.blocks[0].dual.data(), 71, 71))
                .norm(),
            1e-9);
  EXPECT_EQ(Eigen::Map<const MatrixXd>(found.blocks[0].slack.data(), 71, 71).llt().info(),
            Eigen::Success);
}

TEST(ThinFactors, GiveASoundBoundAndNoDenseBlockWhenTimeRunsOut) {
  const Solution found = solve(read_sdp(cycle_cut(30001)), {1e-4, 1e-9});
  EXPECT_EQ(found.status, SolveStatus::not_converged);
  EXPECT_GE(found.objective, 30000.99);
  EXPECT_TRUE(found.blocks.at(0).dual.empty());
  EXPECT_FALSE(found.factor().empty());
}

}  // namespace
}  // namespace nodeveil::test
