#include "cuda/gpus.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// Scores some candidates, and expects the brackets to overlap the CPU's.
void expect_right_scores(const Execution& execution) {
  const Graph graph = reference_graph("hubs30.mtx");
  const SpectralScoreOptions options{10, {5, 7, 9, 11, 13, 15}, 0.05};
  static const std::vector<Bracket> expected = score(graph, options);
  const std::vector<Bracket> found = score(graph, options, execution);
  for (std::size_t index = 0; index < found.size(); ++index) {
    EXPECT_LE(found[index].lower, expected[index].upper);
    EXPECT_GE(found[index].upper, expected[index].lower);
    EXPECT_LE(found[index].upper - found[index].lower, options.gap);
  }
}

std::string refusal_of(const Execution& execution) {
  try {
    validate(execution);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

TEST_F(Gpus, ARefusalNamesTheMissingPart) {
  for (const auto& [setup, part] :
       {std::pair<stand_in::Setup, const char*>{{.driver = 0}, "driver is missing"},
        {{.driver = 12040}, "driver is too old for CUDA 13"},
        {{.cards = 0}, "no CUDA GPU"},
        {{.capability = 70}, "below 7.5"}}) {
    replace_gpus(setup);
    EXPECT_NE(refusal_of(cuda).find(part), std::string::npos) << refusal_of(cuda);
    EXPECT_THROW(selftest(), InputError);
  }
  replace_gpus({});
  for (const char* points : {"filter=3", "filter_from", "filter_from=-1", "auto_from=3x"}) {
    set_switching_points(points);
    EXPECT_NE(refusal_of(cuda).find("NODEVEIL_CUDA"), std::string::npos);
  }
}

TEST_F(Gpus, AutoTakesAGpuOnlyForALargeProblem) {
  cuda.device = Device::automatic;
  expect_right_scores(cuda);
  EXPECT_EQ(stand_in::counts().allocations, 0);
  set_switching_points("auto_from=1000");
  expect_right_scores(cuda);
  EXPECT_GT(stand_in::counts().solves, 0);
  replace_gpus({.driver = 0});
  expect_right_scores(cuda);
}

TEST_F(Gpus, AdmmTakesOverWhereTheGameStalls) {
  const Graph graph = clique_in_a_sparse_graph();
  score(graph, SpectralScoreOptions{8, {12.5}, 2}, cuda);
  EXPECT_EQ(stand_in::counts().solves, 0);
  const Bracket found = score(graph, SpectralScoreOptions{8, {12.5}, 0.02}, cuda).front();
  EXPECT_GT(stand_in::counts().solves, 0);
  const Bracket expected = spectral_score(graph, 8, 750, 0.02);
  EXPECT_LE(found.lower, expected.upper);
  EXPECT_GE(found.upper, expected.lower);
}

TEST_F(Gpus, TheBatchSizeFollowsFreeMemory) {
  const auto batch_size = [&](int cards, std::size_t memory) {
    replace_gpus({.cards = cards, .memory = memory * mebibyte});
    Devices devices(cuda);
    devices.expect({1000, 100 * mebibyte});
    return devices.batch_size(2);
  };
  EXPECT_EQ(batch_size(1, 50), 1U);
  EXPECT_EQ(batch_size(1, 400), 3U);
  EXPECT_EQ(batch_size(2, 400), 6U);
}

TEST_F(Gpus, AFailedAllocationShrinksTheBatchAndKeepsTheGpu) {
  replace_gpus({.memory = 64 * mebibyte, .taken_unseen = 61 * mebibyte});
  expect_right_scores(cuda);
  EXPECT_GT(stand_in::counts().refused_allocations, 0);
  EXPECT_GT(stand_in::counts().solves, 100);
}

TEST_F(Gpus, AGpuWithNoRoomLeavesTheWorkToTheCpu) {
  replace_gpus({.memory = 64 * mebibyte, .taken_unseen = 64 * mebibyte - 100});
  expect_right_scores(cuda);
  expect_warning("out of memory");
}

TEST_F(Gpus, AFaultAtAnyPointCarriesOnOnTheCpu) {
  for (const long launch : {1, 2, 9, 30, 700, 9000}) {
    replace_gpus({.cards = 2, .faulty_launch = launch});
    cuda.threads = 2;
    expect_right_scores(cuda);
    expect_warning("illegal address");
  }
}

TEST_F(Gpus, AnEigensolverThatDoesNotConvergeIsAFault) {
  for (const char* method : every_method) {
    replace_gpus({.diverging_solve = 17});
    set_switching_points(method);
    expect_right_scores(cuda);
    expect_warning("eigensolver failed");
  }
}

TEST_F(Gpus, AFaultNeverRedraws) {
  const Graph graph = reference_graph("hubs30.mtx");
  // With so small an epsilon the first proposal passes, unless its threshold is within the bracket.
  // Most proposals have a cap above every degree, and need no GPU.
  int faults = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const EstimateOptions options{0.2, Model::any, seed};
    replace_gpus({});
    const Release sound = estimate(graph, options, cuda);
    replace_gpus({.faulty_launch = stand_in::counts().launches / 2});
    const Release faulted = estimate(graph, options, cuda);
    EXPECT_EQ(faulted.edges, sound.edges);
    EXPECT_EQ(faulted.cap, sound.cap);
    faults += static_cast<int>(std::exchange(warnings, {}).size());
  }
  EXPECT_GT(faults, 0);
}

TEST_F(Gpus, TheSelftestReportsWrongResultsAndFaults) {
  set_switching_points(small_points);
  const auto failures = [](const stand_in::Setup& setup) {
    replace_gpus(setup);
    return std::ranges::count_if(selftest(),
                                 [](const DeviceCheck& check) { return !check.passed(); });
  };
  EXPECT_GE(failures({.eigenvector_error = 1e-8}), 10);
  EXPECT_GE(failures({.faulty_launch = 1}), 40);
}

}  // namespace
}  // namespace nodeveil::test
