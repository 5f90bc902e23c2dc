#pragma once

#include <optional>

#include "solver/low_rank/factor_device.hpp"
#include "trusted/certify/spectral/chebyshev_test.hpp"

namespace nodeveil {

/// Lanczos's tridiagonal matrix. `beside[0]` is the length of the start, and the last entry is
/// that of the residual.
struct Tridiagonal {
  std::vector<double> diagonal;
  std::vector<double> beside;

  /// The least and the largest eigenvalue, or NaN.
  [[nodiscard]] std::array<double, 2> range() const;
};

/// Lanczos and conjugate gradients for T = S C S, with a diagonal S. The vectors and scalars stay
/// on the back end, and the host looks in only between runs of steps.
class Krylov {
 public:
  /// product = C vector
  using Product = std::function<void(const double* vector, double* product)>;

  Krylov(Backend& backend, std::size_t order);

  static Product product_of(FactorDevice& device, const SparsePlusLowRank& matrix);

  // The caller fills these in.
  [[nodiscard]] double* scales() const { return scales_.get(); }
  [[nodiscard]] double* target() const { return target_.get(); }
  [[nodiscard]] double* solution() const { return solution_.get(); }

  /// Starts Lanczos from a generic vector, or without a seed from the target. A start can miss an
  /// eigenvalue, so each attempt at one bound needs another seed.
  void start_lanczos(std::optional<std::uint64_t> seed);
  /// Goes on until it has taken this many steps in all.
  Tridiagonal lanczos(const Product& product, std::size_t steps);

  /// An interval that likely holds the spectrum, and a limit between it and 1. Nothing if an
  /// eigenvalue is 1 or more, or so near that the allowed steps would not tell. `margin` is a share
  /// of the gap below 1.
  std::optional<EigenvalueClaim> spectrum_below_one(const Product& product, std::uint64_t seed,
                                                    double margin,
                                                    std::size_t allowed_steps = SIZE_MAX);
  /// The largest eigenvalue that the last of those saw.
  [[nodiscard]] double largest() const { return largest_; }

  /// Improves the solution y until (I - T) y misses the target by this squared length, or stops
  /// gaining. Returns 2 target . y - y^T (I - T) y.
  double solve(const Product& product, double squared_miss);

 private:
  /// image = T vector - subtracted, given S vector in `scaled_`. `dot` gets image . vector.
  void multiply(const Product& product, const double* vector, const double* subtracted,
                double* image, double* dot);

  Backend& backend_;
  std::size_t order_;
  std::size_t steps_ = 0;
  double largest_ = 0;
  Buffer scales_;
  Buffer target_;
  Buffer solution_;
  Buffer scaled_;
  std::array<Buffer, 3> vectors_;
  Buffer scalars_;
};

}  // namespace nodeveil
