#include <gtest/gtest.h>

#include "search/spectral/backend_steps.hpp"
#include "search/spectral/game_rounds.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

/// The CPU's back end, with an error added to one number of one step.
class FaultySteps final : public BackendSteps {
 public:
  using BackendSteps::BackendSteps;

  void run(const Kernel& kernel, std::size_t threads) override {
    BackendSteps::run(kernel, threads);
    const auto* rows = std::get_if<StepRows>(&kernel);
    if (rows != nullptr && steps++ == wrong_step) rows->next[threads / 2] += error;
  }

  int steps = 0;
  int wrong_step = -1;
  double error = 1e-6;
};

/// A cycle with chords. Its T is the adjacency matrix, with the spectrum from -4 to 4.
struct DeviceSteps : testing::Test {
  bool passes(EigenvalueClaim claim) {
    device.steps = 0;
    return passes_chebyshev_test(matrix, claim, {-30, random, {}, &device});
  }

  static constexpr Node nodes = 300;
  Graph graph = graph_where(nodes, [](Node from, Node to) {
    return to - from == 1 || to - from == 7 || to - from == nodes - 1 || to - from == nodes - 7;
  });
  Threads threads{1};
  MomentPair all_kept{{}, nodes};
  ScaledOperator matrix{
      {Adjacency::of(graph), 0, {{&all_kept, 1}}, {}, 0}, std::vector(nodes, 1.0), threads};
  FactorDevice place{cpu(1).cpu(), sparse_graph(Adjacency::of(graph))};
  FaultySteps device{place, 1};
  RandomBits random{1};
};

TEST_F(DeviceSteps, RefuseOneEigenvalueJustOverTheClaim) {
  EXPECT_TRUE(passes({-4, 4, 4.01}));
  EXPECT_FALSE(passes({-4, 3.99, 4 - 1e-9}));
}

TEST_F(DeviceSteps, AWrongStepIsCaughtAtTheStatedRate) {
  const EigenvalueClaim claim{-4.1, 4.1, 8};
  ASSERT_TRUE(passes(claim));
  const int later_steps = device.steps - 1;
  for (const int step : {0, later_steps}) {
    device.wrong_step = step;
    EXPECT_THROW(passes(claim), DeviceFault);
  }

  constexpr int trials = 150;
  const double rate = 2.0 / later_steps;
  for (const int step : {1, later_steps - 1}) {
    device.wrong_step = step;
    int caught = 0;
    for (int trial = 0; trial < trials; ++trial) {
      try {
        passes(claim);
      } catch (const DeviceFault&) {
        ++caught;
      }
    }
    // Three standard deviations, which a right rate passes once in 370 seeds.
    EXPECT_NEAR(caught, rate * trials, 3 * std::sqrt(rate * (1 - rate) * trials)) << step;
  }
}

TEST_F(DeviceSteps, NotANumberNeverPasses) {
  device.wrong_step = 2;
  device.error = std::nan("");
  for (int trial = 0; trial < 10; ++trial) {
    try {
      EXPECT_FALSE(passes({-4.1, 4.1, 8}));
    } catch (const DeviceFault&) {
      EXPECT_EQ(device.steps, 3);
    }
  }
}

TEST_F(DeviceSteps, ASearchCannotBringItsOwnDevice) {
  for (const bool trusts : {false, true}) {
    SpectralCertifier certifier(Adjacency::of(graph), -30, random.branch(), trusts);
    SpectralCertificate certificate(certifier, {6, 600});
    certificate.offer_remover({});
    device.steps = 0;
    const SparseHint hint{std::vector(nodes, 0.5), std::vector(nodes, 2.0), {-0.5, 0.5, 0.9}};
    EXPECT_TRUE(std::isfinite(certificate.check_tester_reply(0, hint, &device)));
    EXPECT_EQ(device.steps > 0, trusts);
  }
}

TEST_F(DeviceSteps, BesideAGpuTheNextRoundIsQueuedBeforeTheHostTests) {
  using enum GameRounds::Tests;
  for (const auto& [tests, queued] : {std::pair{on_host, 0U}, {beside_gpu, 8U}}) {
    const auto certifier = make_scoring_certifier(Adjacency::of(graph));
    SpectralCertificate certificate(*certifier, {6, 900});
    GameRounds rounds({std::make_shared<FactorDevice>(place.backend, place.graph), {6, 900}},
                      certificate, tests);
    std::uint64_t seen = 0;
    certificate.run_tests_on(threads, [&] { seen = rounds.game().sweeps(); });
    rounds.game().play(40);
    rounds.certify({.tight = {20}});
    EXPECT_EQ(seen, 40 + queued);
  }
}

}  // namespace
}  // namespace nodeveil::test
