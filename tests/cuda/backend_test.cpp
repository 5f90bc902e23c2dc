#include <algorithm>

#include "cuda/gpus.hpp"
#include "search/cap/cap_program.hpp"
#include "search/spectral/spectral_program.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "support/dense_problem.hpp"
#include "support/exact_distribution.hpp"
#include "support/reference_tables.hpp"
#include "trusted/release/estimator.hpp"

namespace nodeveil::test {
namespace {

TEST_F(Gpus, EveryOperationMatchesTheCpu) {
  set_switching_points(small_points);
  const std::vector<DeviceCheck> checks = selftest();
  EXPECT_GT(checks.size(), 40U);
  for (const DeviceCheck& check : checks) {
    EXPECT_TRUE(check.passed()) << check.operation << ' ' << check.size << ": " << check.error
                                << check.fault;
  }
}

TEST_F(Gpus, BracketsHoldTheCapTable) {
  expect_cap_table(cuda);
  EXPECT_GT(stand_in::counts().launches, 0);
}

TEST_F(Gpus, BracketsHoldTheSpectralTableByEveryMethod) {
  for (const char* method : every_method) {
    replace_gpus({});
    set_switching_points(method);
    expect_spectral_table(cuda);
    EXPECT_GT(stand_in::counts().solves, 0);
  }
}

TEST_F(Gpus, SolvesAGeneralSdp) {
  const Solution solution = solve(Sdp::read(TEST_DATA_DIR "/forms/small.dat-s"), {1e-8}, cuda);
  EXPECT_NEAR(solution.objective, 3, 1e-6);
  EXPECT_GT(stand_in::counts().peak_bytes, 0U);
}

TEST_F(Gpus, SolvesAQuadraticProgramInABallByEitherStep) {
  // The nearest point to (2, ..., 2) in the unit ball. A bound on the sum joins all variables, so
  // that the larger problem gets conjugate gradients.
  for (const std::uint32_t size : {4U, 4096U}) {
    std::vector<std::uint64_t> starts{0};
    std::vector<std::uint32_t> rows;
    std::vector<double> values;
    for (std::uint32_t column = 0; column < size; ++column) {
      rows.insert(rows.end(), {0, column + 2});
      values.insert(values.end(), {-1, -1});
      starts.push_back(rows.size());
    }
    std::vector<double> constants(size + 2);
    constants[1] = 1;
    ConicSolver solver({starts, rows, values}, constants, std::vector(size, -2.0),
                       ConeSizes{0, 1}.set_second_order({size + 1}));
    std::iota(starts.begin(), starts.end(), 0);
    rows.assign(starts.begin(), starts.end() - 1);
    solver.set_quadratic({starts, rows, std::vector(size, 1.0)});
    const Solution found = solver.solve({1e-6}, cuda);
    EXPECT_EQ(found.status, SolveStatus::optimal);
    EXPECT_NEAR(found.objective, 0.5 - 2 * std::sqrt(size), 1e-3);
  }
  EXPECT_EQ(dense_solver(Eigen::MatrixXd(0, 1), {}, {1}, {}).solve({}, cuda).status,
            SolveStatus::dual_infeasible);
  EXPECT_GT(stand_in::counts().launches, 0);
}

TEST_F(Gpus, AReleaseOnTwoGpusHasTheCpusDistribution) {
  for (const auto& [model, draws] : {std::pair{Model::any, 5000}, {Model::erdos_renyi, 500}}) {
    replace_gpus({.cards = 2});
    Devices devices(cuda);
    RandomBits random(5);
    EXPECT_TRUE(draws_match_exact_distribution(
        model, draws, [&](const Adjacency& graph, const Domain& domain, double epsilon) {
          return estimator_on(devices, graph, domain, epsilon).draw(random);
        }));
    const std::vector<long> launches = stand_in::counts().launches_by_gpu;
    EXPECT_GT(std::min(launches.at(0), launches.at(1)), draws);
  }
}

TEST_F(Gpus, AWrongProjectionStillYieldsOnlyValidBrackets) {
  const auto rows = table_rows(TEST_DATA_DIR "/spectral.tsv");
  for (const double error : {0.003, 0.03}) {
    replace_gpus({.eigenvector_error = error});
    Devices devices(cuda);
    int held_open = 0;
    for (const TableRow& row : rows) {
      const Graph graph = reference_graph(row[0]);
      const auto nodes = static_cast<double>(graph.nodes());
      const Scoring scoring = spectral_scoring(devices, graph);
      BatchRunner runner(devices, scoring.program());
      runner.open({{std::stod(row[1]), std::stod(row[2]) * nodes / 2}});
      for (int round = 0; round < 8; ++round) runner.narrow({true});
      expect_holds(runner.bracket(0), row, nodes);
      held_open += runner.bracket(0).upper - runner.bracket(0).lower > 0.05 ? 1 : 0;
    }
    EXPECT_GT(held_open, 0);
  }
}

void expect_silence_between_checks(Program& program, Query query) {
  const auto evaluation = program.start(query);
  for (int rounds = 0; rounds < 6; evaluation->certify()) {
    AdmmSolver* solver = evaluation->prepare();
    if (solver == nullptr) continue;
    const stand_in::Counts before = stand_in::counts();
    solver->launch();
    const stand_in::Counts after = stand_in::counts();
    EXPECT_GT(after.launches, before.launches);
    EXPECT_EQ(after.transfers, before.transfers);
    EXPECT_EQ(after.waits, before.waits);
    EXPECT_EQ(after.allocations + after.frees, before.allocations + before.frees);
    solver->review();
    EXPECT_GT(stand_in::counts().waits, after.waits);
    ++rounds;
  }
}

TEST_F(Gpus, NothingMovesOrWaitsBetweenCertificateChecks) {
  const Graph graph = generate({.nodes = 41, .degree = 20, .seed = 1});
  const auto edges = static_cast<double>(graph.edges());
  for (const char* method : every_method) {
    set_switching_points(method);
    Devices devices(cuda);
    expect_silence_between_checks(cap_scoring(devices, graph, 0.9).program(), {15, edges});
    expect_silence_between_checks(spectral_scoring(devices, graph).program(), {18, edges});
  }
}

TEST_F(Gpus, EachGpuGetsTheGraphOnce) {
  replace_gpus({.cards = 2});
  score(generate({.nodes = 41, .degree = 10, .seed = 1}),
        SpectralScoreOptions{12, {2, 6, 10, 14, 18, 22}, 0.5}, cuda);
  EXPECT_EQ(std::ranges::count(stand_in::counts().upload_sizes, packed_size(41)), 2);
}

TEST_F(Gpus, AHubsRowIsSharedAmongThreads) {
  constexpr std::size_t length = 100000;
  SparseMatrix hub{1, {0, length}, std::vector<std::uint32_t>(length), std::vector(length, 1.0)};
  Devices devices(cuda);
  const auto backend = devices.lease({});
  const auto map = backend->map(SparseAffine{std::make_shared<SparseOperator>(hub), {}});
  const Buffer values = backend->copy_of(std::vector{2.0, 0.0});
  map->apply(values.get(), values.get() + 1, 0);
  EXPECT_EQ(backend->fetch(values.get(), 2).back(), 2 * length);
  EXPECT_GE(stand_in::counts().widest_launch, length / 32);
}

TEST_F(Gpus, TheMemoryFormulaCoversASolverClosely) {
  const Graph graph = generate({.nodes = 400, .degree = 10, .seed = 1});
  const SpectralSdp sdp(Adjacency::of(graph), {12, 2000});
  const Problem problem = sdp.problem(dense_graph(Adjacency::of(graph)));
  Devices devices(cuda);
  const AdmmSolver solver(devices, problem, sdp.cold_start());
  EXPECT_LE(stand_in::counts().peak_bytes, size_of(problem).device_bytes);
  // All of the formula is in use but for its two allowances.
  const std::size_t allowances = std::size_t{32} * 401 * 401 + (1U << 20);
  EXPECT_GE(stand_in::counts().peak_bytes, size_of(problem).device_bytes - allowances);
}

}  // namespace
}  // namespace nodeveil::test
