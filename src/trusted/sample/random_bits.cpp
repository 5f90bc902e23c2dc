#include "trusted/sample/random_bits.hpp"

#include <sys/random.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace nodeveil {

RandomBits::RandomBits(std::optional<std::uint64_t> insecure_seed) {
  if (insecure_seed) seeded_.emplace(*insecure_seed);
}

std::uint64_t RandomBits::word() {
  std::uint64_t bits = 0;
  fill({&bits, 1});
  return bits;
}

void RandomBits::fill(std::span<std::uint64_t> words) {
  if (seeded_) return std::generate(words.begin(), words.end(), std::ref(*seeded_));
  for (std::span<std::byte> rest = std::as_writable_bytes(words); !rest.empty();) {
    const ssize_t count = getrandom(rest.data(), rest.size(), 0);
    if (count < 0 && errno != EINTR)
      throw std::system_error(errno, std::generic_category(), "no randomness from the system");
    rest = rest.subspan(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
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
