#include "trusted/sample/exact.hpp"

#include <mpfr.h>

namespace nodeveil {
namespace {

/// MPFR keeps constants for each thread, which would leak when a host's thread ends.
struct ThreadCaches {
  ~ThreadCaches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

/// A rational, rounded in a chosen direction.
class Rounded {
 public:
  Rounded(const mpq_class& value, long precision, mpfr_rnd_t direction) {
    static thread_local const ThreadCaches caches;
    mpfr_init2(number_, precision);
    mpfr_set_q(number_, value.get_mpq_t(), direction);
  }
  Rounded(const Rounded&) = delete;
  Rounded& operator=(const Rounded&) = delete;
  ~Rounded() { mpfr_clear(number_); }

  mpfr_ptr get() { return number_; }

 private:
  mpfr_t number_{};
};

/// The sign of log(argument) - value, with the logarithm rounded in `direction` throughout.
int compare_log(const mpq_class& argument, const mpq_class& value, long precision,
                mpfr_rnd_t direction) {
  Rounded log(argument, precision, direction);
  mpfr_log(log.get(), log.get(), direction);
  return mpfr_cmp_q(log.get(), value.get_mpq_t());
}

}  // namespace

mpz_class ceil_scaled_exp(const mpq_class& scale, const mpq_class& exponent) {
  // Every step rises with its input and rounds up. Rounded up, an underflow stays positive.
  Rounded value(-exponent, 64, MPFR_RNDU);
  mpfr_exp(value.get(), value.get(), MPFR_RNDU);
  mpfr_mul_q(value.get(), value.get(), scale.get_mpq_t(), MPFR_RNDU);
  mpz_class result;
  mpfr_get_z(result.get_mpz_t(), value.get(), MPFR_RNDU);
  return result;
}

mpq_class bound_on_log1p(const mpq_class& argument, long precision, Rounding side) {
  const mpfr_rnd_t direction = side == Rounding::up ? MPFR_RNDU : MPFR_RNDD;
  Rounded log(argument, precision, direction);
  mpfr_log1p(log.get(), log.get(), direction);
  mpq_class bound;
  mpfr_get_q(bound.get_mpq_t(), log.get());
  return bound;
}

bool surely_above_log(const mpq_class& value, const mpq_class& argument, long precision) {
  return compare_log(argument, value, precision, MPFR_RNDU) < 0;
}

bool surely_below_log(const mpq_class& value, const mpq_class& argument, long precision) {
  return compare_log(argument, value, precision, MPFR_RNDD) > 0;
}

}  // namespace nodeveil
