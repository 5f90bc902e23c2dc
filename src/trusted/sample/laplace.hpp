#pragma once

#include "trusted/sample/random_bits.hpp"

namespace nodeveil {

/// The integer z, with a chance exactly in proportion to exp(-rate |z|), for a positive rate.
mpz_class discrete_laplace(const mpq_class& rate, RandomBits& random);

}  // namespace nodeveil
