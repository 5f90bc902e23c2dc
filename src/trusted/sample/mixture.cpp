#include "trusted/sample/mixture.hpp"

#include <cmath>

namespace nodeveil {
namespace {

mpz_class candidate_count(const std::vector<Stratum>& strata) {
  mpz_class count = 0;
  for (const Stratum& stratum : strata) count += stratum.last - stratum.first + 1;
  return count;
}

}  // namespace

double log_allowed_error(const std::vector<Stratum>& strata, const SamplerSettings& settings,
                         std::uint64_t levels) {
  return std::log(std::tanh(settings.share * settings.epsilon / 2)) +
         std::log(0x1p-31 / candidate_count(strata).get_d() / static_cast<double>(levels));
}

std::optional<Candidate> rarely_uniform(const std::vector<Stratum>& strata, RandomBits& random,
                                        int bits) {
  if (random.word() >> (64 - bits) != 0) return std::nullopt;
  mpz_class ticket = random.below(candidate_count(strata));
  std::size_t index = 0;
  for (; ticket > strata[index].last - strata[index].first; ++index)
    ticket -= strata[index].last - strata[index].first + 1;
  return Candidate{index, strata[index].first + ticket.get_ui()};
}

}  // namespace nodeveil
