#include "trusted/sample/proposal.hpp"

#include <cmath>
#include <utility>

#include "trusted/sample/exact.hpp"

namespace nodeveil {

Proposal::Proposal(Candidate candidate, mpq_class rate, double base, mpq_class ratio,
                   RandomBits& random)
    : candidate_(candidate),
      rate_(std::move(rate)),
      base_(base),
      ratio_(std::move(ratio)),
      uniform_(random.word()) {}

Verdict Proposal::judge(Bracket bracket, double slack, RandomBits& random) {
  if (exceeds_threshold(bracket.lower, random)) return Verdict::rejected;
  if (!std::isfinite(bracket.upper)) return Verdict::undecided;
  const bool tight = mpq_class(bracket.upper) - mpq_class(bracket.lower) <= mpq_class(slack);
  return tight || !exceeds_threshold(bracket.upper, random) ? Verdict::accepted
                                                            : Verdict::undecided;
}

double Proposal::rough_threshold() const {
  const mpq_class ratio = (ratio_ << static_cast<mp_bitcnt_t>(bits_)) / (uniform_ + 1);
  return base_.get_d() + std::log(ratio.get_d()) / rate_.get_d();
}

bool Proposal::exceeds_threshold(double score, RandomBits& random) {
  // score > g + E / rate exactly when rate (score - base) > log(ratio / U). A tie has chance 0.
  const mpq_class excess = rate_ * (mpq_class(score) - base_);
  while (true) {
    const mpq_class scaled = ratio_ << static_cast<mp_bitcnt_t>(bits_);
    if (uniform_ > 0 && surely_above_log(excess, scaled / uniform_, bits_)) return true;
    if (surely_below_log(excess, scaled / (uniform_ + 1), bits_)) return false;
    uniform_ = (uniform_ << 64) + random.word();
    bits_ += 64;
  }
}

}  // namespace nodeveil
