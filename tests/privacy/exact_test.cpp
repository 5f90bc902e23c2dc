#include "trusted/sample/exact.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "support/frequencies.hpp"
#include "trusted/sample/envelope.hpp"
#include "trusted/sample/proposal.hpp"

namespace nodeveil::test {
namespace {

TEST(Exact, WeightsRoundUpAndNeverVanish) {
  EXPECT_EQ(ceil_scaled_exp(1000, 0), 1000);
  EXPECT_EQ(ceil_scaled_exp(1000, 1), 368);
  EXPECT_EQ(ceil_scaled_exp(1000, 2), 136);
  for (const double exponent : {800.0, 1e12, 1e300}) EXPECT_EQ(ceil_scaled_exp(1000, exponent), 1);
}

TEST(Exact, ComparisonsWaitForEnoughPrecision) {
  // log(1 + x) is between x - x^2 and x.
  const mpq_class x = mpq_class(1) >> 200;
  EXPECT_FALSE(surely_above_log(x, 1 + x, 64));
  EXPECT_FALSE(surely_below_log(x, 1 + x, 64));
  EXPECT_TRUE(surely_above_log(x, 1 + x, 512));
  EXPECT_TRUE(surely_below_log(x - x * x, 1 + x, 512));
}

TEST(Proposal, DrawsMoreBitsWhenTheFirstCannotDecide) {
  // The score 0 passes if U <= ratio. Each ratio is in the middle of U's first 64-bit cell.
  int accepted = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    RandomBits same(seed);
    const mpq_class ratio = mpq_class(2 * mpz_class(same.word()) + 1) >> 65;
    const bool passes = same.word() >> 63 == 0;
    RandomBits random(seed);
    Proposal proposal({}, {2, 1, {0}}, 0, ratio, random);
    EXPECT_EQ(proposal.judge({0, 0}, random), passes ? Verdict::accepted : Verdict::rejected);
    accepted += passes ? 1 : 0;
  }
  EXPECT_TRUE(accepted > 0 && accepted < 40);
}

TEST(RandomBits, AreUniformBelowALimitOfSeveralWords) {
  RandomBits random(1);
  const mpz_class part = mpz_class(1) << 130;
  std::vector<double> top(5);
  std::vector<double> bottom(5);
  for (int draw = 0; draw < 20000; ++draw) {
    const mpz_class value = random.below(5 * part);
    ++top.at(mpz_class(value / part).get_ui());
    ++bottom.at(mpz_class(value % 5).get_ui());
  }
  EXPECT_TRUE(frequencies_match(top, std::vector<double>(5, 1), 0));
  EXPECT_TRUE(frequencies_match(bottom, std::vector<double>(5, 1), 0));
  EXPECT_EQ(random.below(1), 0);
}

TEST(RandomBits, ComeFromTheSystemWithoutASeed) {
  EXPECT_NE(RandomBits(std::nullopt).word(), RandomBits(std::nullopt).word());
}

TEST(Envelope, DrawsByPriorCountAndFloorEvenWhereDoublesUnderflow) {
  const std::vector<Stratum> strata{{0, 9, 1}, {0, 4, 0.25}};
  const Envelope envelope(strata, {{0, 0, 2, 5000}, {0, 3, 9, 5002}, {1, 0, 4, 4999}}, {2, 1, {0}});
  RandomBits random(2);
  std::vector<double> counts(15);
  for (int draw = 0; draw < 40000; ++draw) {
    const Candidate candidate = envelope.propose(random).candidate();
    ++counts.at(10 * candidate.stratum + candidate.count);
  }
  std::vector<double> weights(3, 1);
  weights.resize(10, std::exp(-2));
  weights.resize(15, 0.25 * std::exp(1));
  EXPECT_TRUE(frequencies_match(counts, weights, 0));
}

TEST(Proposal, PassesWithTheChanceThatItsScoreLeaves) {
  RandomBits random(3);
  std::vector<double> counts(2);
  for (int draw = 0; draw < 40000; ++draw) {
    // The envelope is 7 + 2 log(1/2), so a score of 8 passes with chance exp(-1/2) / 2.
    Proposal proposal({}, {1, 1, {0}}, 7, mpq_class(1, 2), random);
    ASSERT_EQ(proposal.judge({0, 1000}, random), Verdict::undecided);
    ASSERT_EQ(proposal.judge({0, 5}, random), Verdict::accepted);
    ++counts[proposal.judge({8, 8}, random) == Verdict::accepted ? 0 : 1];
  }
  EXPECT_TRUE(frequencies_match(counts, {std::exp(-0.5) / 2, 1 - std::exp(-0.5) / 2}, 0));
}

}  // namespace
}  // namespace nodeveil::test
