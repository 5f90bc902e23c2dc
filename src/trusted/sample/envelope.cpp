#include "trusted/sample/envelope.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "trusted/sample/exact.hpp"

namespace nodeveil {
namespace {

// Enough that all the candidates clamped to weight 1 are together almost never drawn.
constexpr mp_bitcnt_t weight_bits = 320;

}  // namespace

Envelope::Envelope(const std::vector<Stratum>& strata, std::vector<Cell> cells,
                   const SamplerSettings& settings)
    : cells_(std::move(cells)), settings_(settings) {
  const mpq_class rate = settings.rate();
  // A level's rounding, times the rate, must stay small, or its floor alone would reject.
  const long precision = 128 + std::max(0, std::ilogb(settings.epsilon));
  const auto level = [&](double floor) {
    return settings.tight.level(floor, precision, Rounding::down);
  };
  base_ = level(lowest_floor(cells_));
  for (const Stratum& stratum : strata)
    scales_.emplace_back(mpq_class(stratum.prior) << weight_bits);
  mpz_class total = 0;
  for (const Cell& cell : cells_) {
    const mpq_class exponent = rate * (level(cell.floor) - base_);
    weights_.push_back(ceil_scaled_exp(scales_[cell.stratum], exponent));
    total += weights_.back() * (cell.last - cell.first + 1);
    running_totals_.push_back(total);
  }
}

Proposal Envelope::propose(RandomBits& random) const {
  const mpz_class ticket = random.below(running_totals_.back());
  const auto index = static_cast<std::size_t>(
      std::upper_bound(running_totals_.begin(), running_totals_.end(), ticket) -
      running_totals_.begin());
  const Cell& cell = cells_[index];
  const std::uint64_t count = cell.first + random.below(cell.last - cell.first + 1).get_ui();
  return {{cell.stratum, count}, settings_, base_, scales_[cell.stratum] / weights_[index], random};
}

}  // namespace nodeveil
