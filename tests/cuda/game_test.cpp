#include "cuda/gpus.hpp"
#include "cuda/same_brackets.hpp"
#include "search/spectral/spectral_game.hpp"
#include "support/complete_game.hpp"
#include "trusted/release/release.hpp"

#include <cuda_runtime_api.h>

namespace nodeveil::test {
namespace {

using DeviceShare = Gpus;

Graph with_forged_hubs(std::uint64_t nodes) {
  return generate({.nodes = nodes,
                   .degree = 20,
                   .seed = 1,
                   .attack = Attack::hubs,
                   .corruption = 0.02,
                   .hub_degree = 200});
}

TEST_F(DeviceShare, AReleaseSearchesOnTheGpu) {
  Devices devices(cuda);
  Solvers solvers(devices);
  make_release(with_forged_hubs(1500), {1, Model::erdos_renyi, 1, std::nullopt, 0.02}, solvers);
  const auto on_gpus = static_cast<double>(devices.visits().search_on_gpus);
  const double searched = on_gpus + static_cast<double>(devices.visits().search_on_host);
  const auto tested = static_cast<double>(devices.visits().in_tests);
  std::cout << "In kernels: " << on_gpus / searched
            << " of the search's visits. In the host's tests: " << tested / (searched + tested)
            << " of all.\n";
  EXPECT_GE(on_gpus / searched, 0.95);
  EXPECT_GT(tested, 0);
}

TEST_F(DeviceShare, ARoundMovesAndWaitsAlikeWhateverItsSweeps) {
  const Graph graph = with_forged_hubs(301);
  Devices devices(cuda);
  SpectralGame game(
      std::make_shared<FactorDevice>(devices.lease({}), sparse_graph(Adjacency::of(graph))),
      {15, 3000});
  const auto traffic = [&](std::uint64_t sweeps) {
    const stand_in::Counts before = stand_in::counts();
    game.play(sweeps);
    const stand_in::Counts after = stand_in::counts();
    return std::array{after.transfers - before.transfers, after.waits - before.waits,
                      after.allocations - before.allocations};
  };
  game.play(1);
  // The control comes back, with the flag for a failure.
  EXPECT_EQ(traffic(1), (std::array{2L, 1L, 0L}));
  EXPECT_EQ(traffic(20), (std::array{2L, 1L, 0L}));
}

TEST_F(DeviceShare, LongSumsDoNotDrift) {
  Devices devices(cuda);
  expect_no_drift_on_a_complete_graph(devices.lease({}));
}

TEST_F(DeviceShare, ASweepIsAFewLaunches) {
  // It has hubs, and enough nodes for totals in two stages.
  const Graph graph = with_forged_hubs(2100);
  Devices devices(cuda);
  SpectralGame game(
      std::make_shared<FactorDevice>(devices.lease({}), sparse_graph(Adjacency::of(graph))),
      {15, 21000});
  game.play(1);  // It clears its scratch once.
  const long before = stand_in::counts().launches;
  game.play(2);
  EXPECT_EQ(stand_in::counts().launches - before, 2 * 6);
}

TEST_F(DeviceShare, AReleaseAllocatesOnlyInACandidatesFirstRound) {
  for (const CertifyOn place : {CertifyOn::host, CertifyOn::gpu}) {
    std::uint64_t candidates = 0;
    long allocations = 0;
    int later_rounds = 0;
    cuda.progress = [&](const Progress& so_far) {
      if (std::exchange(candidates, so_far.candidates) == so_far.candidates) {
        EXPECT_EQ(stand_in::counts().allocations, allocations);
        ++later_rounds;
      }
      allocations = stand_in::counts().allocations;
    };
    // Hubs just above the rest take several rounds, and failed attempts.
    const Graph graph = generate({.nodes = 600,
                                  .degree = 20,
                                  .seed = 1,
                                  .attack = Attack::hubs,
                                  .corruption = 0.1,
                                  .hub_degree = 35});
    estimate(graph,
             EstimateOptions{1, Model::erdos_renyi, 1, std::nullopt, 0.1}.set_certify_on(place),
             cuda);
    EXPECT_GT(later_rounds, 1);
  }
}

TEST_F(Gpus, TheTestsRunThereOnlyIfAsked) {
  const auto tests_uploaded = [&](CertifyOn place) {
    replace_gpus({});
    const Graph graph = with_forged_hubs(301);
    const Release release = estimate(
        graph, EstimateOptions{4, Model::erdos_renyi, 1, std::nullopt, 0.02}.set_certify_on(place),
        cuda);
    EXPECT_NEAR(static_cast<double>(release.edges), 3010, 300);
    // Only a test uploads a double for each entry of the lists.
    return std::ranges::count(stand_in::counts().upload_sizes, 16 * graph.edges());
  };
  EXPECT_EQ(tests_uploaded(CertifyOn::host), 0);
  EXPECT_GT(tests_uploaded(CertifyOn::gpu), 0);
}

TEST_F(Gpus, AWrongTestEndsTheUseOfTheGpuAndNotTheRelease) {
  const Graph graph = with_forged_hubs(301);
  replace_gpus({.spoiled_upload = 16 * graph.edges()});
  const Release release = estimate(
      graph,
      EstimateOptions{4, Model::erdos_renyi, 1, std::nullopt, 0.02}.set_certify_on(CertifyOn::gpu),
      cuda);
  expect_warning("did not match the host's check");
  EXPECT_NEAR(static_cast<double>(release.edges), 3010, 300);
  EXPECT_LE(std::ranges::count(stand_in::counts().upload_sizes, 16 * graph.edges()), 2);
}

TEST_F(Gpus, CertifyingThereNeedsAGpuAndItsModel) {
  const auto refusal = [&](Model model, Device device) -> std::string {
    try {
      estimate(star(9), EstimateOptions{1, model}.set_certify_on(CertifyOn::gpu),
               {.device = device});
    } catch (const InputError& error) {
      return error.what();
    }
    return {};
  };
  EXPECT_NE(refusal(Model::any, Device::cuda).find("erdos-renyi"), std::string::npos);
  EXPECT_NE(refusal(Model::erdos_renyi, Device::cpu).find("does not go with"), std::string::npos);
  replace_gpus({.driver = 0});
  EXPECT_NE(refusal(Model::erdos_renyi, Device::automatic).find("driver is missing"),
            std::string::npos);
}

TEST_F(Gpus, BracketsOverlapTheCpusOnOddGraphs) { expect_the_cpus_brackets(cuda); }

TEST_F(Gpus, TwoGpusSplitAGridAndGetTheListsOnce) {
  replace_gpus({.cards = 2});
  const Graph graph = with_forged_hubs(301);
  score(graph, SpectralScoreOptions{15, {10, 14, 18, 22, 26, 30}, 1}, cuda);
  EXPECT_EQ(std::ranges::count(stand_in::counts().upload_sizes, 8 * graph.edges()), 2);
  EXPECT_GT(std::ranges::min(stand_in::counts().launches_by_gpu), 500);
}

TEST_F(Gpus, AFaultInASweepLosesNoProposal) {
  const Graph graph = with_forged_hubs(301);
  const auto release = [&](long faulty_launch) {
    replace_gpus({.faulty_launch = faulty_launch});
    Devices devices(cuda);
    const Domain domain = joint_domain(301, Model::erdos_renyi);
    Estimator estimator = estimator_on(devices, Adjacency::of(graph), domain, 1);
    const std::size_t stratum = domain.stratum_of(3000);
    estimator.open({{stratum, 3000}, {stratum, 3001}});
    const long before = stand_in::counts().launches;
    const auto gap = [&](std::size_t at) {
      return estimator.bracket(at).upper.value() - estimator.bracket(at).lower.value();
    };
    const auto middle = [&](std::size_t at) {
      return estimator.bracket(at).upper.value() - gap(at) / 2;
    };
    while (std::max(gap(0), gap(1)) > 0.1) estimator.narrow({middle(0), middle(1)});
    return std::tuple(before, stand_in::counts().launches, middle(0), middle(1));
  };
  const auto [start, end, first, second] = release(0);
  for (const long launch : {start + 100, (start + end) / 2}) {
    const auto faulted = release(launch);
    expect_warning("illegal address");
    EXPECT_NEAR(std::get<2>(faulted), first, 0.1);
    EXPECT_NEAR(std::get<3>(faulted), second, 0.1);
  }
}

TEST_F(Gpus, NoGpuIsOpenedUntilWorkRunsThere) {
  replace_gpus({.cards = 3});
  cuda.device = Device::automatic;
  estimate(with_forged_hubs(301), {1, Model::erdos_renyi, 1}, cuda);
  EXPECT_TRUE(stand_in::counts().contexts.empty());
  set_switching_points("game_from=0");
  score(with_forged_hubs(301), SpectralScoreOptions{15, {20}, 1}, cuda);
  EXPECT_EQ(stand_in::counts().contexts, std::set{0});
}

TEST_F(Gpus, TheCallersGpuStaysCurrent) {
  replace_gpus({.cards = 2});
  cudaSetDevice(1);
  cuda.threads = 1;
  list_devices();
  score(star(9), SpectralScoreOptions{3, {1}, 0.1}, cuda);
  int current = -1;
  cudaGetDevice(&current);
  EXPECT_EQ(current, 1);
  EXPECT_GT(stand_in::counts().launches_by_gpu.at(0), 10);
  cudaSetDevice(0);
}

TEST_F(Gpus, AHandleThatCannotBeMadeShrinksTheBatchAndKeepsTheGpu) {
  replace_gpus({.failing_handles = 1});
  score(reference_graph("hubs30.mtx"), SpectralScoreOptions{10, {5, 7, 9, 11}, 0.1}, cuda);
  EXPECT_GT(stand_in::counts().handles, 2);
  EXPECT_GT(stand_in::counts().solves, 100);
}

TEST_F(Gpus, TheBatchedEigensolversWorkspaceIsBounded) {
  Devices devices(cuda);
  const auto backend = devices.lease({});
  const auto projector = backend->projector({.psd = std::vector<PsdBlock>(33001, {3})});
  EXPECT_LT(stand_in::counts().peak_bytes, 2 * most_batched_workspace + (50U << 20));
  EXPECT_GT(stand_in::counts().peak_bytes, most_batched_workspace / 4);
}

}  // namespace
}  // namespace nodeveil::test
