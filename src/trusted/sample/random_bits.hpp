#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <random>
#include <span>

namespace nodeveil {

/// Uniform bits from the operating system. None are buffered, so a fork cannot repeat them.
class RandomBits {
 public:
  /// A seed makes the bits predictable, which voids privacy.
  explicit RandomBits(std::optional<std::uint64_t> insecure_seed);

  std::uint64_t word();
  void fill(std::span<std::uint64_t> words);
  /// Independent bits, for another thread.
  RandomBits branch() { return RandomBits(seeded_ ? std::optional(word()) : std::nullopt); }
  /// Exactly uniform on 0 to `limit` - 1, for a positive `limit`.
  mpz_class below(const mpz_class& limit);

 private:
  std::optional<std::mt19937_64> seeded_;
};

}  // namespace nodeveil
