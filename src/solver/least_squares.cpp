#include "solver/least_squares.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace nodeveil {
namespace {

// The squared residual at the start, at even and at odd steps; and the direction's squared image
// and its quadratic form.
enum Scalar : std::size_t { first_norm, even_norm, odd_norm, image_norm, form_value, scalar_count };

constexpr int first_descent_steps = 4;
constexpr int min_steps = 2;
constexpr int max_steps = 200;

}  // namespace

LeastSquares::LeastSquares(Backend& backend, const Problem& problem)
    : backend_(backend),
      map_(backend.map(problem.map)),
      inverse_gram_(problem.inverse_gram ? backend.map(SparseAffine{problem.inverse_gram, {}})
                                         : nullptr),
      gram_factor_(problem.gram_factor),
      on_host_(gram_factor_ ? problem.cost.size() : 0),
      rows_(problem.cones.rows()),
      columns_(problem.cost.size()),
      cost_(backend.copy_of(problem.cost)),
      preconditioner_(backend.allocate(columns_)),
      residual_(backend.allocate(columns_)),
      direction_(backend.allocate(columns_)),
      curvature_(backend.allocate(columns_)),
      scalars_(backend.allocate(scalar_count)),
      steps_(first_descent_steps) {
  if (!problem.quadratic) {
    map_->inverse_column_norms(preconditioner_.get());
    return;
  }
  quadratic_ = backend.map(SparseAffine{problem.quadratic, problem.cost});
  backend.upload(
      std::get<SparseAffine>(problem.map).matrix->inverse_column_norms(problem.quadratic->by_row),
      preconditioner_.get());
}

void LeastSquares::descend(Quotient cost_scale, double* misfit, double* variables, double* image,
                           bool measure) {
  double* norm = scalars_.get() + first_norm;
  map_->adjoint(misfit, residual_.get());
  if (quadratic_) quadratic_->apply(variables, cost_.get(), 1);
  backend_.sum(StartDescent{cost_scale, cost_.get(), preconditioner_.get(), residual_.get(),
                            direction_.get()},
               columns_, norm);
  if (gram_factor_) {
    backend_.download(residual_.get(), on_host_);
    gram_factor_->solve(on_host_);
    backend_.upload(on_host_, direction_.get());
  } else if (inverse_gram_) {
    inverse_gram_->apply(residual_.get(), direction_.get(), 0);
  }
  if (inverse_gram_ || gram_factor_) {
    backend_.run(SubtractScaled{-1, direction_.get(), variables}, columns_);
    map_->apply(variables, image, 1);
    return;
  }
  double* moved = misfit;
  for (int step = 1; step <= steps_; ++step) {
    map_->apply(direction_.get(), moved, 0);
    backend_.sum(SquaredNorm{moved}, rows_, scalars_.get() + image_norm);
    if (quadratic_) {
      quadratic_->apply(direction_.get(), cost_.get(), 0);
      backend_.sum(Dot{direction_.get(), cost_.get()}, columns_, scalars_.get() + form_value);
      backend_.run(SubtractScaled{-1, scalars_.get() + form_value, scalars_.get() + image_norm}, 1);
    }
    const Quotient length{norm, scalars_.get() + image_norm};
    backend_.run(Step{length, direction_.get(), variables}, columns_);
    backend_.run(Step{length, moved, image}, rows_);
    if (step == steps_ && !measure) break;

    double* next_norm = scalars_.get() + even_norm + step % 2;
    map_->adjoint(moved, curvature_.get());
    if (quadratic_) backend_.run(SubtractScaled{-1, cost_.get(), curvature_.get()}, columns_);
    backend_.sum(UpdateResidual{length, curvature_.get(), preconditioner_.get(), residual_.get()},
                 columns_, next_norm);
    backend_.run(Turn{{next_norm, norm}, preconditioner_.get(), residual_.get(), direction_.get()},
                 columns_);
    norm = next_norm;
  }
}

void LeastSquares::adapt_steps(std::uint64_t iterations) {
  if (inverse_gram_ || gram_factor_) return;
  std::array<double, scalar_count> scalars{};
  backend_.download(scalars_.get(), scalars);
  const double left =
      std::sqrt(scalars[even_norm + (steps_ % 2 == 0 ? 0 : 1)] / scalars[first_norm]);
  // A long solve gets ever more exact steps, as ADMM's convergence needs.
  const double wanted = 0.2 / (1 + static_cast<double>(iterations) / 2000);
  if (left > wanted) steps_ = std::min(steps_ + 1 + steps_ / 4, max_steps);
  if (left < wanted / 3) steps_ = std::max(steps_ - 1, min_steps);
}

}  // namespace nodeveil
