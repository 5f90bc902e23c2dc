#pragma once

#include "search/spectral/spectral_game.hpp"

namespace nodeveil {

/// Lanczos and conjugate gradients for T = S C S. The vectors and scalars stay on the back end, and
/// the host looks in only between runs of steps.
class Krylov {
 public:
  Krylov(FactorDevice& device, const ReplyView& matrix, const std::vector<double>& scales);

  /// An interval that likely holds the spectrum, with a limit between it and 1, if there is room.
  /// A start can miss an eigenvalue, so each attempt at one bound needs another seed.
  std::optional<EigenvalueClaim> claim_below_one(std::uint64_t seed);
  /// The largest eigenvalue that the last claim saw.
  [[nodiscard]] double largest() const { return largest_; }
  /// Improves y until (I - T) y misses the target by this squared length, or stops gaining. Returns
  /// 2 target . y - y^T (I - T) y.
  double solve(const std::vector<double>& target, std::vector<double>& y, double squared_miss);

 private:
  /// product = T vector - subtracted, given S vector in `scaled_`. `dot` gets product . vector.
  void multiply(const double* vector, const double* subtracted, double* product, double* dot);

  FactorDevice& device_;
  Backend& backend_;
  ReplyView matrix_;
  std::size_t order_;
  double largest_ = 0;
  Buffer scales_;
  Buffer scaled_;
  std::array<Buffer, 4> vectors_;
  Buffer scalars_;
};

}  // namespace nodeveil
