#include "trusted/sample/tightness.hpp"

#include <gtest/gtest.h>

#include "support/frequencies.hpp"
#include "support/graphs.hpp"
#include "support/property.hpp"

namespace nodeveil::test {
namespace {

TEST(Tightness, HoldsExactlyUpToItsWidth) {
  const Tightness tight{0.25, 0.125};
  EXPECT_TRUE(tight.holds({8, 9.25}));
  EXPECT_FALSE(tight.holds({8, std::nextafter(9.25, 10)}));
  EXPECT_FALSE(tight.holds({8, HUGE_VAL}));
}

TEST(Tightness, NeighboursLevelsAreWithinOneWhateverTheirBrackets) {
  check_property(300, [] {
    const Tightness tight{pick(0, 64) / 64.0, std::ldexp(pick(0, 3), -pick(3, 40))};
    // The least lower end that one graph may get, and the largest that its neighbour may.
    const double least = std::ldexp(pick(0, 1000), pick(-8, 2));
    const mpq_class most =
        mpq_class(least) * (1 + mpq_class(tight.relative_slack)) + mpq_class(tight.slack) + 1;
    const mpq_class apart =
        tight.level(most.get_d(), 400, Rounding::down) - tight.level(least, 400, Rounding::up);
    claim_at_most(apart > 1 ? 1 : 0, 0, "levels more than 1 apart");
    claim_at_most(0.999, apart.get_d(), "how much of epsilon is used");
    const mpz_class whole = tight.whole_level(least);
    claim_at_most(std::abs(whole.get_d() + 0.5 - tight.rough_level(least)), 0.501,
                  "the whole level");
  });
}

TEST(Tightness, BoundsItsLevelFromBothSides) {
  const Tightness tight{0.01, 0.04};
  EXPECT_LT(tight.level(500, 64, Rounding::down), tight.level(500, 256, Rounding::down));
  EXPECT_GT(tight.level(500, 64, Rounding::up), tight.level(500, 256, Rounding::up));
  EXPECT_NEAR(tight.rough_score(tight.level(500, 64, Rounding::up).get_d()), 500, 0.01);
}

TEST(FitCheck, AddsClampedLaplaceNoiseToTheWholeLevel) {
  const FitCheck check{2, 0.25, {0.25, 0.04}, 12};
  RandomBits random(1);
  std::vector<double> counts(13);
  for (int draw = 0; draw < 20000; ++draw) ++counts.at(check.noisy_level(8, random));
  const auto weights_at = [](double rate) {
    std::vector<double> weights(13);
    // ln(1 + 0.04 * 8 / 1.25) / ln(1.04) is 5.8.
    for (int level = -100; level < 100; ++level)
      weights[std::clamp(level, 0, 12)] += std::exp(-rate * std::abs(level - 5));
    return weights;
  };
  EXPECT_TRUE(frequencies_match(counts, weights_at(0.5), 0));
  EXPECT_FALSE(frequencies_match(counts, weights_at(0.6), 0));
}

TEST(FitCheck, AndTheDrawSpendExactlyTheStagesShare) {
  for (const std::uint64_t nodes : {10, 20000, 1000000}) {
    for (const double stage : {1.0, 0.75, 0.5}) {
      const double share = Calibration(nodes, {1, Model::erdos_renyi}).fit_check(stage).share;
      EXPECT_GT(share, 0);
      EXPECT_EQ(mpq_class(stage - share) + mpq_class(share), mpq_class(stage));
    }
  }
}

// The count's own bracket need not be tight, so the check must narrow it first.
TEST(FitCheck, PublishesTheLevelOfATightBracket) {
  const Graph graph = clique_in_a_sparse_graph();
  const FitCheck check{1e6, 1, {0.25, 0.04}, 1000};
  for (const std::optional<CapShape> shape : {std::optional<CapShape>(), {CapShape{0.99, true}}}) {
    Devices devices = cpu(1);
    Solvers solvers(devices);
    RandomBits random(1);
    Estimator estimator(solvers, Adjacency::of(graph), {{{400, 400, 1}}, {8}, shape}, {0.001},
                        random, FitCheck(check));
    estimator.draw(random);
    const double score =
        (shape ? cap_score(graph, *shape, 8, 400) : spectral_score(graph, 8, 400, 0.05)).upper;
    ASSERT_GT(score, 10);
    const auto level = static_cast<double>(estimator.fit_level());
    EXPECT_LE(level, check.tight.rough_level(score));
    EXPECT_GT(level, check.tight.rough_level(score) - 2);
  }
}

}  // namespace
}  // namespace nodeveil::test
