#include "trusted/sample/random_bits.hpp"

#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace nodeveil {

RandomBits::RandomBits(std::optional<std::uint64_t> insecure_seed) {
  if (insecure_seed) seeded_.emplace(*insecure_seed);
}

std::uint64_t RandomBits::word() {
  if (seeded_) return (*seeded_)();
  std::uint64_t bits = 0;
  if (getentropy(&bits, sizeof bits) != 0) {
    throw std::system_error(errno, std::generic_category(), "no randomness from the system");
  }
  return bits;
}

mpz_class RandomBits::below(const mpz_class& limit) {
  // Draw as many bits as the limit has, until they fall below it.
  const std::size_t width = mpz_sizeinbase(limit.get_mpz_t(), 2);
  while (true) {
    mpz_class value = 0;
    std::size_t drawn = 0;
    for (; drawn < width; drawn += 64) value = (value << 64) + word();
    value >>= drawn - width;
    if (value < limit) return value;
  }
}

}  // namespace nodeveil
