#include "search/spectral/krylov.hpp"

#include <lapacke.h>

#include <numeric>

namespace nodeveil {
namespace {

constexpr std::size_t most_krylov_steps = 2000;

/// The least and the largest eigenvalue of Lanczos's matrix. `scalars` alternates beta^2 and alpha.
std::array<double, 2> ritz_range(const std::vector<double>& scalars, std::size_t steps) {
  std::vector<double> diagonal(steps);
  std::vector<double> beside(steps);
  for (std::size_t step = 0; step < steps; ++step) {
    diagonal[step] = scalars[2 * step + 1];
    beside[step] = std::sqrt(scalars[2 * step + 2]);
    if (!std::isfinite(diagonal[step] + beside[step])) return {NAN, NAN};
  }
  // Bisection finds one eigenvalue in time that follows the steps, and not their square.
  const auto order = static_cast<lapack_int>(steps);
  const auto eigenvalue = [&](lapack_int place) -> double {
    lapack_int found = 0;
    lapack_int blocks = 0;
    std::vector<double> values(steps);
    std::vector<lapack_int> places(2 * steps);
    const lapack_int failed =
        LAPACKE_dstebz('I', 'E', order, 0, 0, place, place, 1e-11, diagonal.data(), beside.data(),
                       &found, &blocks, values.data(), places.data(), places.data() + steps);
    return failed == 0 && found > 0 ? values[0] : NAN;
  };
  return {eigenvalue(1), eigenvalue(order)};
}

}  // namespace

Krylov::Krylov(FactorDevice& device, const ReplyView& matrix, const std::vector<double>& scales)
    : device_(device),
      backend_(*device.backend),
      matrix_(matrix),
      order_(scales.size()),
      scales_(backend_.copy_of(scales)),
      scaled_(backend_.allocate(order_)),
      scalars_(backend_.allocate(2 * most_krylov_steps + 1)) {
  for (Buffer& vector : vectors_) vector = backend_.allocate(order_);
}

void Krylov::multiply(const double* vector, const double* subtracted, double* product,
                      double* dot) {
  device_.kernels->multiply(matrix_, scaled_.get(), product);
  backend_.sum(FinishProduct{scales_.get(), subtracted, vector, product}, order_, dot);
  device_.count_passes(1);
}

std::optional<EigenvalueClaim> Krylov::claim_below_one(std::uint64_t seed) {
  double* const previous = vectors_[0].get();
  double* const current = vectors_[1].get();
  double* const next = vectors_[2].get();
  double* const scalars = scalars_.get();
  backend_.sum(StartLanczos{seed * 0xD1342543DE82EF95, next, current}, order_, scalars);
  // A generic start holds about 1 / sqrt(n) of an eigenvector.
  const double needed_growth = 0.5 * std::log(static_cast<double>(order_)) + 2.5;
  for (std::size_t done = 0, wanted = 8;;) {
    for (; done < wanted; ++done) {
      double* const step = scalars + 2 * done;
      backend_.run(TurnLanczos{step, scales_.get(), next, previous, current, scaled_.get()},
                   order_);
      multiply(current, previous, next, step + 1);
      backend_.sum(Orthogonalise{step + 1, current, next}, order_, step + 2);
    }
    const auto [bottom, top] = ritz_range(backend_.fetch(scalars, 2 * done + 1), done);
    largest_ = top;
    const double gap = 1 - top;
    if (!(gap > 1e-9 && bottom > -1e12)) return std::nullopt;
    // By these steps, an eigenvalue a third of the gap further out would have shown.
    const double width = std::max(top - bottom, 0.01 * gap);
    const double steps = std::min(needed_growth / std::acosh(1 + 2 * gap / 3 / width),
                                  2.0 * static_cast<double>(order_));
    if (static_cast<double>(done) >= steps || done == most_krylov_steps)
      return EigenvalueClaim{bottom - 0.15 * width - 0.05 * gap, top + 0.25 * gap, 1 - 0.05 * gap};
    wanted =
        std::min({static_cast<std::size_t>(std::min(steps, 1e6)) + 1, 2 * done, most_krylov_steps});
  }
}

double Krylov::solve(const std::vector<double>& target, std::vector<double>& y,
                     double squared_miss) {
  double* const solution = vectors_[0].get();
  double* const residual = vectors_[1].get();
  double* const direction = vectors_[2].get();
  double* const product = vectors_[3].get();
  // Each step has the residual's squared length before it, and its curvature.
  double* const scalars = scalars_.get();
  const Quotient none{scalars, scalars};
  backend_.upload(std::array{0.0}, scalars);
  backend_.upload(y, solution);
  backend_.upload(target, residual);
  backend_.run(TurnGradient{none, scales_.get(), solution, direction, scaled_.get()}, order_);
  multiply(solution, solution, product, scalars + 1);
  backend_.run(SubtractScaled{-1, product, residual}, order_);
  backend_.sum(SquaredNorm{residual}, order_, scalars + 2);
  for (std::size_t done = 1; done + 1 < most_krylov_steps;) {
    const std::vector<double> last = backend_.fetch(scalars + 2 * done - 1, 2);
    if (!(last[1] > squared_miss) || (done > 1 && last[0] >= 0)) break;
    for (const std::size_t end = std::min(done + 2 + done / 4, most_krylov_steps - 1); done < end;
         ++done) {
      double* const step = scalars + 2 * done;
      backend_.run(
          TurnGradient{{step, step - 2}, scales_.get(), residual, direction, scaled_.get()},
          order_);
      multiply(direction, direction, product, step + 1);
      backend_.sum(AdvanceGradient{step, step + 1, direction, product, solution, residual}, order_,
                   step + 2);
    }
  }
  backend_.sum(Dot{residual, solution}, order_, scalars);
  backend_.download(solution, y);
  return std::inner_product(y.begin(), y.end(), target.begin(), backend_.fetch(scalars, 1).front());
}

}  // namespace nodeveil
