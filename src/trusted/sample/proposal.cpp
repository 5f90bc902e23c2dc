#include "trusted/sample/proposal.hpp"

#include <cmath>
#include <utility>

#include "trusted/sample/exact.hpp"

namespace nodeveil {

Proposal::Proposal(Candidate candidate, const SamplerSettings& settings, mpq_class base,
                   mpq_class ratio, RandomBits& random)
    : candidate_(candidate),
      settings_(settings),
      base_(std::move(base)),
      ratio_(std::move(ratio)),
      uniform_(random.word()) {}

Verdict Proposal::judge(Bracket bracket, RandomBits& random) {
  if (exceeds_threshold(bracket.lower, random)) return Verdict::rejected;
  if (!std::isfinite(bracket.upper)) return Verdict::undecided;
  const bool tight = settings_.tight.holds(bracket);
  return tight || !exceeds_threshold(bracket.upper, random) ? Verdict::accepted
                                                            : Verdict::undecided;
}

double Proposal::rough_threshold() const {
  const mpq_class ratio = (ratio_ << static_cast<mp_bitcnt_t>(bits_)) / (uniform_ + 1);
  return settings_.tight.rough_score(base_.get_d() +
                                     std::log(ratio.get_d()) / settings_.rate().get_d());
}

bool Proposal::exceeds_threshold(double score, RandomBits& random) {
  // level > g + E / rate exactly when rate (level - base) > log(ratio / U). A tie has chance 0.
  const auto excess = [&](Rounding side) -> mpq_class {
    return settings_.rate() * (settings_.tight.level(score, bits_, side) - base_);
  };
  while (true) {
    const mpq_class scaled = ratio_ << static_cast<mp_bitcnt_t>(bits_);
    if (uniform_ > 0 && surely_above_log(excess(Rounding::down), scaled / uniform_, bits_))
      return true;
    if (surely_below_log(excess(Rounding::up), scaled / (uniform_ + 1), bits_)) return false;
    uniform_ = (uniform_ << 64) + random.word();
    bits_ += 64;
  }
}

}  // namespace nodeveil
