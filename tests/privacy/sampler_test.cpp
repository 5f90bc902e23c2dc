#include "privacy/sampler.hpp"

#include <gtest/gtest.h>

#include <functional>

#include "estimate/estimator.hpp"
#include "privacy/envelope.hpp"
#include "support/exact_distribution.hpp"

namespace nodeveil::test {
namespace {

using Sampler =
    std::function<Candidate(const std::vector<Rung>&, Scorer&, SamplerSettings, RandomBits&)>;

/// A real scorer that is slow on odd counts: it shows nothing of them for some rounds.
class SlowOnOddCounts final : public Scorer {
 public:
  explicit SlowOnOddCounts(Scorer& inner) : inner_(inner) {}

  [[nodiscard]] double floor(std::size_t rung, std::uint64_t first,
                             std::uint64_t last) const override {
    return inner_.floor(rung, first, last);
  }
  [[nodiscard]] std::size_t batch_size() const override { return inner_.batch_size(); }
  void open(const std::vector<Candidate>& batch) override {
    inner_.open(batch);
    delays_.clear();
    for (const Candidate candidate : batch) delays_.push_back(candidate.count % 2 == 1 ? 4 : 0);
  }
  [[nodiscard]] Bracket bracket(std::size_t index) const override {
    return delays_[index] > 0 ? Bracket{0, 1e9} : inner_.bracket(index);
  }
  void narrow(const std::vector<bool>& marked) override {
    std::vector<bool> running = marked;
    for (std::size_t index = 0; index < marked.size(); ++index) {
      if (marked[index] && delays_[index]-- > 0) running[index] = false;
    }
    inner_.narrow(running);
  }
  void close() override { inner_.close(); }

 private:
  Scorer& inner_;
  std::vector<int> delays_;
};

Candidate with_twice_the_epsilon(const std::vector<Rung>& rungs, Scorer& scorer,
                                 SamplerSettings settings, RandomBits& random) {
  settings.epsilon *= 2;
  return sample(rungs, scorer, settings, random);
}

Candidate first_to_finish(const std::vector<Rung>& rungs, Scorer& scorer, SamplerSettings settings,
                          RandomBits& random) {
  for (;; scorer.close()) {
    const Envelope envelope(rungs, tile_with_cells(rungs, scorer, settings.rate().get_d(), {}),
                            settings.rate());
    std::vector<Proposal> proposals;
    std::vector<Candidate> batch;
    while (batch.size() < scorer.batch_size()) {
      batch.push_back(proposals.emplace_back(envelope.propose(random)).candidate());
    }
    scorer.open(batch);
    std::vector<bool> waiting(batch.size(), true);
    for (; std::count(waiting.begin(), waiting.end(), true) > 0; scorer.narrow(waiting)) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        const Verdict verdict = proposals[i].judge(scorer.bracket(i), settings.slack, random);
        if (verdict == Verdict::accepted) return batch[i];
        waiting[i] = verdict == Verdict::undecided;
      }
    }
  }
}

/// Gives each proposal three rounds, and draws again if it is still undecided.
Candidate dropping_the_slow(const std::vector<Rung>& rungs, Scorer& scorer,
                            SamplerSettings settings, RandomBits& random) {
  for (;; scorer.close()) {
    const Envelope envelope(rungs, tile_with_cells(rungs, scorer, settings.rate().get_d(), {}),
                            settings.rate());
    Proposal proposal = envelope.propose(random);
    scorer.open({proposal.candidate()});
    for (int round = 0; round < 3; ++round) scorer.narrow({true});
    if (proposal.judge(scorer.bracket(0), settings.slack, random) == Verdict::accepted)
      return proposal.candidate();
  }
}

/// Each draw is from a fresh estimator.
bool matches_exact_distribution(const Sampler& sampler, Model model, int draws) {
  Devices devices = cpu(1);
  RandomBits random(5);
  return draws_match_exact_distribution(
      model, draws, [&](const Adjacency& graph, const Ladder& ladder, double epsilon) {
        Estimator estimator(devices, graph, ladder, epsilon);
        SlowOnOddCounts scorer(estimator);
        return sampler(ladder.rungs, scorer, estimator.settings(), random);
      });
}

TEST(Sampler, MatchesTheExactDistributionOfTheCapProgram) {
  EXPECT_TRUE(matches_exact_distribution(sample, Model::any, 20000));
}

TEST(Sampler, MatchesTheExactDistributionOfTheSpectralProgram) {
  EXPECT_TRUE(matches_exact_distribution(sample, Model::erdos_renyi, 4000));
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
              mpq_class(0.1) / (2 * (1 + mpq_class(0.01))));
  }
}

TEST(Sampler, NoBracketDependsOnALaterProposalOrOnThreads) {
  const Graph graph =
      generate({.nodes = 150, .degree = 30, .seed = 1, .attack = Attack::hubs, .corruption = 0.04});
  for (const Model model : {Model::any, Model::erdos_renyi}) {
    const auto first_brackets = [&](int threads, std::uint64_t other_count, bool other_runs) {
      Devices devices = cpu(threads);
      Estimator estimator(devices, Adjacency::of(graph), joint_ladder(150, model), 1);
      estimator.open({{25, 2200}, {25, other_count}});
      std::vector<double> bounds;
      for (int round = 0; round < 8; ++round) {
        estimator.narrow({true, other_runs});
        bounds.insert(bounds.end(), {estimator.bracket(0).lower, estimator.bracket(0).upper});
      }
      return bounds;
    };
    const std::vector<double> alone = first_brackets(1, 100, false);
    EXPECT_EQ(first_brackets(2, 100, false), alone);
    EXPECT_EQ(first_brackets(2, 2201, true), alone);
  }
}

TEST(Cells, TileEveryRungExactlyOnce) {
  const Graph graph = reference_graph("powerlaw500.mtx");
  Devices devices = cpu(1);
  Estimator estimator(devices, Adjacency::of(graph), any_graph_ladder(500), 1);
  RandomBits random(1);
  estimator.draw(random);
  const std::vector<Rung>& rungs = estimator.ladder().rungs;
  std::vector<Cell> cells =
      tile_with_cells(rungs, estimator, 0.5, {{0, 0}, {0, 250}, {3, 7}, {3, 7}});
  EXPECT_GT(cells.size(), rungs.size() + 4);
  std::sort(cells.begin(), cells.end(), [](Cell a, Cell b) { return a.first < b.first; });
  std::vector<std::uint64_t> next(rungs.size());
  for (const Cell cell : cells) {
    EXPECT_EQ(cell.first, next[cell.rung]);
    EXPECT_LE(cell.first, cell.last);
    next[cell.rung] = cell.last + 1;
  }
  for (std::size_t rung = 0; rung < rungs.size(); ++rung)
    EXPECT_EQ(next[rung], rungs[rung].last + 1);
}

}  // namespace
}  // namespace nodeveil::test
