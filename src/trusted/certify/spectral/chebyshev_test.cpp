// Let S = scale T + shift take the interval to [-1, 1], and the limit to xi > 1. Draw 8 vectors
// x_0, uniform in [-1, 1]^n. Run x_1 = S x_0 and x_(k+1) = 2 S x_k - x_(k-1) for K steps, and pass
// only if no length exceeds R. Let S have an eigenvalue mu >= xi, with the unit eigenvector u, and
// write a_k = u . x_k. We may take a_0 >= 0.
//
// 1. While lengths are at most R, a step's rounding moves a_k by at most some r, and the first by
//    r / 2. So a_(k+1) >= 2 mu a_k - a_(k-1) - r.
// 2. With e = r / (2 (mu - 1)), the sequence (a_0 - e) T_k(mu) + e meets that with equality. The
//    Chebyshev polynomials U_k are positive above 1, so a_k is never below it.
// 3. K is so large that (theta - e) T_K(xi) > R. So a pass needs |u . x_0| < theta for all 8
//    vectors.
// 4. By Ball's bound on the sections of a cube, each has a chance of at most sqrt(2) theta.

#include "trusted/certify/spectral/chebyshev_test.hpp"

#include <algorithm>

#include "trusted/certify/bounded_sum.hpp"
#include "trusted/certify/spectral/device_steps.hpp"
#include "trusted/huge_pages.hpp"

namespace nodeveil {
namespace {

// More would mean a hint that is of no use.
constexpr double most_steps = 1e6;

/// The centres of 2^32 equal cells of [-1, 1]. Each is within 2^-32 of a uniform number.
VectorBlock uniform_vectors(std::size_t order, RandomBits& random) {
  VectorBlock vectors = zeros_on_huge_pages<Lanes>(order);
  constexpr std::size_t piece = 512;
  std::array<std::uint64_t, piece * Lanes::count / 2> words{};
  for (std::size_t start = 0; start < order; start += piece) {
    const std::size_t entries = std::min(piece, order - start) * Lanes::count;
    random.fill(std::span(words).first(entries / 2));
    for (std::size_t at = 0; at < entries; ++at) {
      const auto cell = static_cast<std::uint32_t>(words[at / 2] >> (at % 2 * 32));
      vectors[start + at / Lanes::count].set(at % Lanes::count, (cell + 0.5) * 0x1p-31 - 1);
    }
  }
  return vectors;
}

}  // namespace

bool Recurrence::is_short(const Lanes& squared) const {
  for (std::size_t lane = 0; lane < Lanes::count; ++lane) {
    if (!(squared[lane] <= most_squared_length)) return false;
  }
  return true;
}

bool passes_chebyshev_test(const ScaledOperator& matrix, EigenvalueClaim claim, TestBudget budget) {
  const double scale = 2 / (claim.high - claim.low);
  const double shift = 1 - scale * claim.high;
  BoundedSum beyond;  // xi - 1
  for (const double term : {scale * claim.limit, shift, -1.0}) beyond.add(term);
  const double excess = beyond.low();
  if (!(scale > 0 && scale < 1e15 && excess > 0 && excess < 1e15)) return false;

  // A start has a length of at most sqrt(n). The check below leaves R room for its own rounding.
  const auto order = static_cast<double>(matrix.order());
  const double radius = 1.5 * std::sqrt(order);
  const double size = scale * std::ranges::max(matrix.row_sizes()) + std::abs(shift) + 1;
  const double step_rounding = 2 * matrix.rounding() * size * radius;
  const double theta = 0.999 * std::exp(budget.log_chance / Lanes::count) / std::sqrt(2);
  const double least = theta - 1.001 * (step_rounding / (2 * excess) + std::sqrt(order) * 0x1p-32);
  // T_K(xi) >= exp(K acosh xi) / 2
  const double growth = std::log1p(excess + std::sqrt(excess * (2 + excess)));
  const double steps = std::ceil(1.001 * std::log(2 * radius / least) / growth);
  if (!(least > 0 && steps >= 1 && steps <= most_steps)) return false;

  const Recurrence recurrence{scale, shift, static_cast<std::uint64_t>(steps), 2 * order,
                              step_rounding};
  VectorBlock current = uniform_vectors(matrix.order(), budget.random);
  if (budget.device != nullptr)
    return stays_short_on(*budget.device, matrix, recurrence, current, budget);
  VectorBlock previous = zeros_on_huge_pages<Lanes>(matrix.order());
  for (std::uint64_t step = 0; step <= recurrence.steps; ++step) {
    if (!recurrence.is_short(recurrence.take(matrix, step, current, previous))) return false;
    std::swap(current, previous);
    if (budget.on_step) budget.on_step();
  }
  return true;
}

}  // namespace nodeveil
