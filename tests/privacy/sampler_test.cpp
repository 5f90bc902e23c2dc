#include "trusted/sample/sampler.hpp"

#include <gtest/gtest.h>

#include <functional>

#include "support/exact_distribution.hpp"
#include "trusted/release/estimator.hpp"
#include "trusted/sample/envelope.hpp"
#include "trusted/sample/mixture.hpp"

namespace nodeveil::test {
namespace {

using Sampler =
    std::function<Accepted(const std::vector<Stratum>&, Scorer&, SamplerSettings, RandomBits&)>;

Bracket plain(ProvedBracket proved) { return {proved.lower.value(), proved.upper.value()}; }

/// A real scorer that is slow on odd counts: it shows nothing of them for some rounds.
class SlowOnOddCounts final : public Scorer {
 public:
  explicit SlowOnOddCounts(Scorer& inner) : inner_(inner) {}

  [[nodiscard]] ProvedLower floor(std::size_t stratum, std::uint64_t first,
                                  std::uint64_t last) const override {
    return inner_.floor(stratum, first, last);
  }
  [[nodiscard]] std::size_t batch_size() const override { return inner_.batch_size(); }
  void open(const std::vector<Candidate>& batch) override {
    inner_.open(batch);
    delays_.clear();
    for (const Candidate candidate : batch) delays_.push_back(candidate.count % 2 == 1 ? 4 : 0);
  }
  [[nodiscard]] ProvedBracket bracket(std::size_t index) const override {
    return delays_[index] > 0 ? ProvedBracket{} : inner_.bracket(index);
  }
  void narrow(const Thresholds& marked) override {
    Thresholds running = marked;
    for (std::size_t index = 0; index < marked.size(); ++index) {
      if (marked[index] && delays_[index]-- > 0) running[index].reset();
    }
    inner_.narrow(running);
  }
  void close() override { inner_.close(); }

 private:
  Scorer& inner_;
  std::vector<int> delays_;
};

Accepted with_twice_the_epsilon(const std::vector<Stratum>& strata, Scorer& scorer,
                                SamplerSettings settings, RandomBits& random) {
  settings.epsilon *= 2;
  return sample(strata, scorer, settings, random);
}

Accepted first_to_finish(const std::vector<Stratum>& strata, Scorer& scorer,
                         SamplerSettings settings, RandomBits& random) {
  for (;; scorer.close()) {
    const Envelope envelope(strata, tile_with_cells(strata, scorer, settings, {}), settings);
    std::vector<Proposal> proposals;
    std::vector<Candidate> batch;
    while (batch.size() < scorer.batch_size()) {
      batch.push_back(proposals.emplace_back(envelope.propose(random)).candidate());
    }
    scorer.open(batch);
    Thresholds waiting(batch.size(), 0.0);
    for (; waiting != Thresholds(batch.size()); scorer.narrow(waiting)) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        const Verdict verdict = proposals[i].judge(plain(scorer.bracket(i)), random);
        if (verdict == Verdict::accepted) return {batch[i]};
        if (verdict != Verdict::undecided) waiting[i].reset();
      }
    }
  }
}

/// Gives each proposal three rounds, and draws again if it is still undecided.
Accepted dropping_the_slow(const std::vector<Stratum>& strata, Scorer& scorer,
                           SamplerSettings settings, RandomBits& random) {
  for (;; scorer.close()) {
    const Envelope envelope(strata, tile_with_cells(strata, scorer, settings, {}), settings);
    Proposal proposal = envelope.propose(random);
    scorer.open({proposal.candidate()});
    for (int round = 0; round < 3; ++round) scorer.narrow({proposal.rough_threshold()});
    if (proposal.judge(plain(scorer.bracket(0)), random) == Verdict::accepted)
      return {proposal.candidate()};
  }
}

/// Each draw is from a fresh estimator.
bool matches_exact_distribution(const Sampler& sampler, Model model, int draws,
                                Solver solver = Solver::automatic) {
  Devices devices = cpu(1, solver);
  RandomBits random(5);
  return draws_match_exact_distribution(
      model, draws, [&](const Adjacency& graph, const Domain& domain, double epsilon) {
        Estimator estimator = estimator_on(devices, graph, domain, epsilon);
        SlowOnOddCounts scorer(estimator);
        return sampler(domain.strata, scorer, estimator.settings(), random).candidate;
      });
}

TEST(Sampler, MatchesTheExactDistributionOfTheCapProgram) {
  EXPECT_TRUE(matches_exact_distribution(sample, Model::any, 20000));
}

TEST(Sampler, MatchesTheExactDistributionOfTheSpectralProgram) {
  EXPECT_TRUE(matches_exact_distribution(sample, Model::erdos_renyi, 4000, Solver::admm));
}

TEST(Sampler, MatchesTheExactDistributionThroughTheGame) {
  EXPECT_TRUE(matches_exact_distribution(sample, Model::erdos_renyi, 2000, Solver::factors));
}

TEST(Sampler, MatchesTheExactDistributionOfTheImputingScore) {
  EXPECT_TRUE(matches_exact_distribution(sample, Model::inhomogeneous, 10000));
}

TEST(Mixture, IsUniformWhenItHappensAndLeavesRoomForTheTestsErrors) {
  const std::vector<Stratum> strata{{0, 2, 100}, {3, 3, 1}, {0, 3, 1e-9}};
  RandomBits random(1);
  std::vector<double> counts(9);
  for (int draw = 0; draw < 40000; ++draw) {
    const auto drawn = rarely_uniform(strata, random, 2);
    ++counts.at(drawn ? drawn->count + (drawn->stratum == 2 ? 4 : 0) : 8);
  }
  EXPECT_TRUE(frequencies_match(counts, {1, 1, 1, 1, 1, 1, 1, 1, 24}, 0));
  for (const double epsilon : {1e-6, 0.5, 40.0}) {
    const double delta = std::exp(log_allowed_error(strata, {2 * epsilon, 0.5}));
    const double most = std::expm1(epsilon) * 0x1p-30 / 8 / (1 + std::exp(epsilon));
    EXPECT_LE(delta, most);
    EXPECT_GE(delta, most / 3);
  }
}

TEST(Sampler, MatchesTheExactDistributionWhereTheRelativeSlackMatters) {
  constexpr double epsilon = 1;
  const double gamma = Domain().tightness(epsilon).relative_slack;
  const Graph graph = edgeless(120);
  const auto weight = [](double score, double relative) {
    return std::pow(1 + relative * score / 1.01, -epsilon / 2 / std::log1p(relative));
  };
  // The priors make the candidates equally likely, so that each one tests its weight.
  Domain domain;
  std::vector<double> scores;
  for (const std::uint64_t count : {30, 60, 120, 240}) {
    scores.push_back(spectral_score(graph, 4, static_cast<double>(count), 0.1).upper);
    domain.strata.push_back({count, count, 1 / weight(scores.back(), gamma)});
    domain.parameters.push_back(4);
  }
  ASSERT_GT(gamma * scores.back(), 0.9);

  Devices devices = cpu(1);
  RandomBits random(3);
  std::vector<double> counts(scores.size());
  for (int draw = 0; draw < 600; ++draw)
    ++counts[estimator_on(devices, Adjacency::of(graph), domain, epsilon).draw(random).stratum];
  const auto matches = [&](double relative) {
    std::vector<double> weights;
    for (std::size_t at = 0; at < scores.size(); ++at)
      weights.push_back(domain.strata[at].prior * weight(scores[at], relative));
    // A may-weight is at most that of the score less tau + gamma s.
    return frequencies_match(
        counts, weights, epsilon / 2 * gamma * scores.back() / (1 + gamma * scores.back()) + 0.05);
  };
  EXPECT_TRUE(matches(gamma));
  EXPECT_FALSE(matches(gamma / 2));
  EXPECT_FALSE(matches(gamma * 2));
}

TEST(Sampler, TheTestRejectsTwiceTheEpsilon) {
  EXPECT_FALSE(matches_exact_distribution(with_twice_the_epsilon, Model::any, 20000));
}

TEST(Sampler, TheTestRejectsTheFirstProposalToFinish) {
  EXPECT_FALSE(matches_exact_distribution(first_to_finish, Model::any, 20000));
}

TEST(Sampler, TheTestRejectsDroppingASlowProposal) {
  EXPECT_FALSE(matches_exact_distribution(dropping_the_slow, Model::any, 2000));
}

TEST(Sampler, TheRatesOfTwoStagesAddUpExactly) {
  for (const Constants constants : {Constants::tuned, Constants::paper}) {
    const double first = Calibration(9, {.constants = constants}).coarse_share();
    EXPECT_EQ(SamplerSettings({0.1, first}).rate() + SamplerSettings({0.1, 1 - first}).rate(),
              mpq_class(0.1) / 2);
  }
}

TEST(Sampler, NoBracketDependsOnALaterProposalOrOnThreads) {
  const Graph graph =
      generate({.nodes = 150, .degree = 30, .seed = 1, .attack = Attack::hubs, .corruption = 0.04});
  for (const Model model : {Model::any, Model::erdos_renyi}) {
    const auto first_brackets = [&](int threads, std::uint64_t other_count, bool other_runs) {
      Devices devices = cpu(threads);
      Estimator estimator =
          estimator_on(devices, Adjacency::of(graph), joint_domain(150, model), 1);
      estimator.open({{25, 2200}, {25, other_count}});
      std::vector<double> bounds;
      for (int round = 0; round < 8; ++round) {
        estimator.narrow({3.0, other_runs ? std::optional(3.0) : std::nullopt});
        bounds.insert(bounds.end(),
                      {estimator.bracket(0).lower.value(), estimator.bracket(0).upper.value()});
      }
      return bounds;
    };
    const std::vector<double> alone = first_brackets(1, 100, false);
    EXPECT_EQ(first_brackets(2, 100, false), alone);
    EXPECT_EQ(first_brackets(2, 2201, true), alone);
  }
}

TEST(Cells, TileEveryStratumExactlyOnce) {
  const Graph graph = reference_graph("powerlaw500.mtx");
  Devices devices = cpu(1);
  Estimator estimator = estimator_on(devices, Adjacency::of(graph), any_graph_domain(500, 2.5), 1);
  RandomBits random(1);
  estimator.draw(random);
  const std::vector<Stratum>& strata = estimator.domain().strata;
  std::vector<Cell> cells =
      tile_with_cells(strata, estimator, {1}, {{0, 0}, {0, 250}, {3, 7}, {3, 7}});
  EXPECT_GT(cells.size(), strata.size() + 4);
  std::sort(cells.begin(), cells.end(), [](Cell a, Cell b) { return a.first < b.first; });
  std::vector<std::uint64_t> next(strata.size());
  for (const Cell cell : cells) {
    EXPECT_EQ(cell.first, next[cell.stratum]);
    EXPECT_LE(cell.first, cell.last);
    next[cell.stratum] = cell.last + 1;
  }
  for (std::size_t stratum = 0; stratum < strata.size(); ++stratum)
    EXPECT_EQ(next[stratum], strata[stratum].last + 1);
}

TEST(Sampler, ARareWordMakesASpectralDrawUniform) {
  const Graph graph = complete(6);
  Devices devices = cpu(1);
  Solvers solvers(devices);
  RandomBits random(1);
  Estimator estimator(solvers, Adjacency::of(graph), joint_domain(6, Model::erdos_renyi), {1},
                      random);
  // The next word of this stream starts with 30 zeros.
  RandomBits rare(153580);
  for (int word = 0; word < 1886; ++word) rare.word();
  RandomBits same = rare;
  same.word();
  EXPECT_EQ(estimator.draw(rare).count, same.below(16).get_ui());
  EXPECT_TRUE(estimator.batch().empty());
}

}  // namespace
}  // namespace nodeveil::test
