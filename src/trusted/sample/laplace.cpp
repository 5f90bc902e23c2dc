// The method is that of Canonne, Kamath and Steinke (2020). It uses integers alone.

#include "trusted/sample/laplace.hpp"

namespace nodeveil {
namespace {

/// True with the chance exp(-x), for x = top / bottom in [0, 1]. Trials with the chances x / 1,
/// x / 2, ... first fail after k successes with the chance x^k / k! - x^(k+1) / (k+1)!. Over even k
/// these add up to exp(-x).
bool exp_coin(const mpz_class& top, const mpz_class& bottom, RandomBits& random) {
  unsigned long successes = 0;
  while (random.below(bottom * (successes + 1)) < top) ++successes;
  return successes % 2 == 0;
}

/// k >= 0 with a chance in proportion to exp(-rate k). For rate = s / t, a number with the weights
/// exp(-x / t) has an independent remainder and quotient by t. Its quotient by s is then k.
mpz_class geometric(const mpq_class& rate, RandomBits& random) {
  const mpz_class& period = rate.get_den();
  mpz_class steps = random.below(period);
  while (!exp_coin(steps, period, random)) steps = random.below(period);
  while (exp_coin(1, 1, random)) steps += period;
  return steps / rate.get_num();
}

}  // namespace

// The difference of two geometric numbers has this distribution.
mpz_class discrete_laplace(const mpq_class& rate, RandomBits& random) {
  const mpz_class up = geometric(rate, random);
  return up - geometric(rate, random);
}

}  // namespace nodeveil
