#include "trusted/sample/sampler.hpp"

#include <algorithm>
#include <optional>

#include "trusted/sample/envelope.hpp"

namespace nodeveil {
namespace {

/// The first accepted proposal in the order drawn. It waits for every earlier one, however slow.
std::optional<Candidate> first_accepted(std::vector<Proposal>& proposals, Scorer& scorer,
                                        double slack, RandomBits& random) {
  std::vector<Verdict> verdicts(proposals.size(), Verdict::undecided);
  while (true) {
    Thresholds waiting(proposals.size());
    std::optional<Candidate> accepted;
    for (std::size_t index = 0; index < proposals.size() && !accepted; ++index) {
      if (verdicts[index] == Verdict::undecided) {
        const ProvedBracket proved = scorer.bracket(index);
        verdicts[index] =
            proposals[index].judge({proved.lower.value(), proved.upper.value()}, slack, random);
      }
      if (verdicts[index] == Verdict::undecided)
        waiting[index] = proposals[index].rough_threshold();
      if (verdicts[index] == Verdict::accepted) accepted = proposals[index].candidate();
    }
    if (std::count(waiting.begin(), waiting.end(), std::nullopt) == std::ssize(waiting))
      return accepted;
    scorer.narrow(waiting);
  }
}

}  // namespace

mpq_class SamplerSettings::rate() const {
  return mpq_class(share) * mpq_class(epsilon) / (2 * (1 + mpq_class(slack)));
}

Candidate sample(const std::vector<Stratum>& strata, Scorer& scorer,
                 const SamplerSettings& settings, RandomBits& random) {
  const mpq_class rate = settings.rate();
  std::vector<Candidate> rejected;
  while (true) {
    const Envelope envelope(strata, tile_with_cells(strata, scorer, rate.get_d(), rejected), rate);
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
