#include "trusted/sample/sampler.hpp"

#include <algorithm>
#include <optional>

#include "trusted/sample/envelope.hpp"

namespace nodeveil {
namespace {

/// The first accepted proposal in the order drawn. It waits for every earlier one, however slow.
std::optional<std::size_t> first_accepted(std::vector<Proposal>& proposals, Scorer& scorer,
                                          RandomBits& random) {
  std::vector<Verdict> verdicts(proposals.size(), Verdict::undecided);
  while (true) {
    Thresholds waiting(proposals.size());
    std::optional<std::size_t> accepted;
    for (std::size_t index = 0; index < proposals.size() && !accepted; ++index) {
      if (verdicts[index] == Verdict::undecided) {
        const ProvedBracket proved = scorer.bracket(index);
        verdicts[index] =
            proposals[index].judge({proved.lower.value(), proved.upper.value()}, random);
      }
      if (verdicts[index] == Verdict::undecided)
        waiting[index] = proposals[index].rough_threshold();
      if (verdicts[index] == Verdict::accepted) accepted = index;
    }
    if (std::count(waiting.begin(), waiting.end(), std::nullopt) == std::ssize(waiting))
      return accepted;
    scorer.narrow(waiting);
  }
}

}  // namespace

Accepted sample(const std::vector<Stratum>& strata, Scorer& scorer, const SamplerSettings& settings,
                RandomBits& random) {
  std::vector<Candidate> rejected;
  while (true) {
    const Envelope envelope(strata, tile_with_cells(strata, scorer, settings, rejected), settings);
    std::vector<Proposal> proposals;
    std::vector<Candidate> batch;
    for (std::size_t left = scorer.batch_size(); left > 0; --left) {
      batch.push_back(proposals.emplace_back(envelope.propose(random)).candidate());
    }
    scorer.open(batch);
    if (const auto accepted = first_accepted(proposals, scorer, random)) {
      return {batch[*accepted], *accepted};
    }
    scorer.close();
    rejected.insert(rejected.end(), batch.begin(), batch.end());
  }
}

}  // namespace nodeveil
