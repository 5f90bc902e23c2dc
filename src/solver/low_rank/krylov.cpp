#include "solver/low_rank/krylov.hpp"

#include <lapacke.h>

#include <numeric>

namespace nodeveil {
namespace {

// The room for their scalars.
constexpr std::size_t most_krylov_steps = 2000;

}  // namespace

std::array<double, 2> Tridiagonal::range() const {
  const std::size_t steps = diagonal.size();
  if (!std::isfinite(std::inner_product(diagonal.begin(), diagonal.end(), &beside[1], 0.0)))
    return {NAN, NAN};
  // Bisection finds one eigenvalue in time that follows the steps, and not their square.
  const auto order = static_cast<lapack_int>(steps);
  const auto eigenvalue = [&](lapack_int place) -> double {
    lapack_int found = 0;
    lapack_int blocks = 0;
    std::vector<double> values(steps);
    std::vector<lapack_int> places(2 * steps);
    const lapack_int failed =
        LAPACKE_dstebz('I', 'E', order, 0, 0, place, place, 0, diagonal.data(), &beside[1], &found,
                       &blocks, values.data(), places.data(), places.data() + steps);
    return failed == 0 && found > 0 ? values[0] : NAN;
  };
  return {eigenvalue(1), eigenvalue(order)};
}

Krylov::Krylov(Backend& backend, std::size_t order)
    : backend_(backend),
      order_(order),
      scales_(backend.allocate(order)),
      target_(backend.allocate(order)),
      solution_(backend.allocate(order)),
      scaled_(backend.allocate(order)),
      scalars_(backend.allocate(2 * most_krylov_steps + 1)) {
  for (Buffer& vector : vectors_) vector = backend.allocate(order);
}

Krylov::Product Krylov::product_of(FactorDevice& device, const SparsePlusLowRank& matrix) {
  return [&device, matrix](const double* vector, double* product) {
    device.kernels->multiply(matrix, vector, product);
    device.count_passes(1);
  };
}

void Krylov::multiply(const Product& product, const double* vector, const double* subtracted,
                      double* image, double* dot) {
  product(scaled_.get(), image);
  backend_.sum(FinishProduct{scales(), subtracted, vector, image}, order_, dot);
}

void Krylov::start_lanczos(std::optional<std::uint64_t> seed) {
  steps_ = 0;
  backend_.sum(StartLanczos{seed.value_or(0), seed ? nullptr : target(), vectors_[2].get(),
                            vectors_[1].get()},
               order_, scalars_.get());
}

// The scalars alternate between beta^2 and alpha.
Tridiagonal Krylov::lanczos(const Product& product, std::size_t steps) {
  double* const previous = vectors_[0].get();
  double* const current = vectors_[1].get();
  double* const next = vectors_[2].get();
  for (; steps_ < std::min(steps, most_krylov_steps); ++steps_) {
    double* const step = scalars_.get() + 2 * steps_;
    backend_.run(TurnLanczos{step, scales(), next, previous, current, scaled_.get()}, order_);
    multiply(product, current, previous, next, step + 1);
    backend_.sum(Orthogonalise{step + 1, current, next}, order_, step + 2);
  }
  const std::vector<double> scalars = backend_.fetch(scalars_.get(), 2 * steps_ + 1);
  Tridiagonal found{{}, {std::sqrt(scalars[0])}};
  // A residual of 0 ends the matrix.
  for (std::size_t step = 0; step < steps_ && (step == 0 || found.beside.back() != 0); ++step) {
    found.diagonal.push_back(scalars[2 * step + 1]);
    found.beside.push_back(std::sqrt(scalars[2 * step + 2]));
  }
  return found;
}

std::optional<EigenvalueClaim> Krylov::spectrum_below_one(const Product& product,
                                                          std::uint64_t seed, double margin,
                                                          std::size_t allowed_steps) {
  start_lanczos(seed);
  // A generic start holds about 1 / sqrt(n) of an eigenvector.
  const double growth = std::log(std::sqrt(static_cast<double>(order_)) / margin);
  for (auto wanted = static_cast<std::size_t>(growth) + 1;;) {
    const auto [bottom, top] = lanczos(product, wanted).range();
    largest_ = top;
    const double gap = 1 - top;
    if (!(gap > 0x1p-30 && std::isfinite(bottom))) return std::nullopt;
    // By these steps, an eigenvalue two margins further out would have shown.
    const double width = std::max(top - bottom, margin * margin * gap);
    const double steps = std::min({growth / std::acosh(1 + 4 * margin * gap / width),
                                   2.0 * static_cast<double>(order_), double{most_krylov_steps}});
    if (steps > static_cast<double>(allowed_steps)) return std::nullopt;
    if (static_cast<double>(steps_) >= steps)
      return EigenvalueClaim{bottom - margin * width / 2, top + margin * gap, 1 - margin * gap / 4};
    wanted = std::min(static_cast<std::size_t>(steps) + 1, 2 * steps_);
  }
}

double Krylov::solve(const Product& product, double squared_miss) {
  double* const residual = vectors_[0].get();
  double* const direction = vectors_[1].get();
  double* const image = vectors_[2].get();
  // Each step has the residual's squared length before it, and its curvature.
  double* const scalars = scalars_.get();
  backend_.sum(SquaredNorm{residual}, 0, scalars);
  const Quotient none{scalars, scalars};
  backend_.run(TurnGradient{none, scales(), solution(), direction, scaled_.get()}, order_);
  multiply(product, solution(), solution(), image, scalars + 1);
  backend_.run(Copy{target(), residual}, order_);
  backend_.run(SubtractScaled{-1, image, residual}, order_);
  backend_.sum(SquaredNorm{residual}, order_, scalars + 2);
  for (std::size_t done = 1; done + 1 < most_krylov_steps;) {
    const std::vector<double> last = backend_.fetch(scalars + 2 * done - 1, 2);
    if (!(last[1] > squared_miss) || (done > 1 && last[0] >= 0)) break;
    for (const std::size_t end = std::min(done + 2 + done / 4, most_krylov_steps - 1); done < end;
         ++done) {
      double* const step = scalars + 2 * done;
      backend_.run(TurnGradient{{step, step - 2}, scales(), residual, direction, scaled_.get()},
                   order_);
      multiply(product, direction, direction, image, step + 1);
      backend_.sum(AdvanceGradient{step, step + 1, direction, image, solution(), residual}, order_,
                   step + 2);
    }
  }
  backend_.sum(Dot{residual, solution()}, order_, scalars);
  backend_.sum(Dot{target(), solution()}, order_, scalars + 1);
  const std::vector<double> parts = backend_.fetch(scalars, 2);
  return parts[0] + parts[1];
}

}  // namespace nodeveil
