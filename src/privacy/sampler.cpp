#include "privacy/sampler.hpp"

#include <algorithm>
#include <optional>

#include "privacy/envelope.hpp"

namespace nodeveil {
namespace {

/// The first accepted proposal in the order drawn. It waits for every earlier one, however slow.
std::optional<Candidate> first_accepted(std::vector<Proposal>& proposals, Scorer& scorer,
                                        double slack, RandomBits& random) {
  std::vector<Verdict> verdicts(proposals.size(), Verdict::undecided);
  while (true) {
    std::vector<bool> waiting(proposals.size(), false);
    std::optional<Candidate> accepted;
    for (std::size_t index = 0; index < proposals.size() && !accepted; ++index) {
      if (verdicts[index] == Verdict::undecided) {
        verdicts[index] = proposals[index].judge(scorer.bracket(index), slack, random);
      }
      waiting[index] = verdicts[index] == Verdict::undecided;
      if (verdicts[index] == Verdict::accepted) accepted = proposals[index].candidate();
    }
    if (std::find(waiting.begin(), waiting.end(), true) == waiting.end()) return accepted;
    scorer.narrow(waiting);
  }
}

}  // namespace

mpq_class SamplerSettings::rate() const {
  return mpq_class(share) * mpq_class(epsilon) / (2 * (1 + mpq_class(slack)));
}

Candidate sample(const std::vector<Rung>& rungs, Scorer& scorer, const SamplerSettings& settings,
                 RandomBits& random) {
  const mpq_class rate = settings.rate();
  std::vector<Candidate> rejected;
  while (true) {
    const Envelope envelope(rungs, tile_with_cells(rungs, scorer, rate.get_d(), rejected), rate);
    std::vector<Proposal> proposals;
    std::vector<Candidate> batch;
    for (std::size_t left = scorer.batch_size(); left > 0; --left) {
      batch.push_back(proposals.emplace_back(envelope.propose(random)).candidate());
    }
    scorer.open(batch);
    if (const auto accepted = first_accepted(proposals, scorer, settings.slack, random)) {
      return *accepted;
    }
    scorer.close();
    rejected.insert(rejected.end(), batch.begin(), batch.end());
  }
}

}  // namespace nodeveil
