#include "solver/admm_solver.hpp"

#include <array>
#include <utility>

namespace nodeveil {
namespace {

// Acceleration does most of what over-relaxation would.
constexpr double plain_relaxation = 1.6;
constexpr double accelerated_relaxation = 1.2;
constexpr std::uint64_t first_adaptation = 20;
constexpr std::uint64_t early_iterations = 200;
// A long solve gets exact projections and then a fixed penalty, under which ADMM must converge.
constexpr std::uint64_t tracked_iterations = 1500;
constexpr std::uint64_t adaptive_iterations = 100000;

}  // namespace

AdmmSolver::AdmmSolver(std::shared_ptr<Backend> backend, const Problem& problem,
                       const Iterate& start, std::uint64_t round_length)
    : backend_(std::move(backend)),
      round_length_(round_length),
      rows_(problem.cones.rows()),
      columns_(problem.cost.size()),
      projector_(backend_->projector(problem.cones)),
      least_squares_(*backend_, problem),
      variables_(backend_->copy_of(start.variables)),
      image_(backend_->allocate(rows_)),
      point_(backend_->allocate(rows_)),
      projected_(backend_->allocate(rows_)),
      scratch_(backend_->allocate(rows_)),
      scalars_(backend_->copy_of(std::array<double, solver_scalars>{1, start.penalty})),
      penalty_(start.penalty),
      next_adaptation_(first_adaptation) {
  if (problem.inverse_gram || problem.gram_factor) accelerator_.emplace(*backend_, rows_);
  least_squares_.map().apply(variables_.get(), image_.get(), 1);
  if (start.point.empty()) {
    backend_->upload(start.dual, scratch_.get());
    backend_->run(Copy{image_.get(), point_.get()}, rows_);
    backend_->run(SubtractScaled{1 / penalty_, scratch_.get(), point_.get()}, rows_);
  } else {
    backend_->upload(start.point, point_.get());
  }
  projector_->project(point_.get(), projected_.get(), Accuracy::tracked);
}

void AdmmSolver::launch() {
  for (std::uint64_t left = round_length_; left > 0; --left) iterate(left == 1);
  if (iterations_ >= next_adaptation_ && iterations_ < adaptive_iterations) adapt_penalty();
}

void AdmmSolver::review() {
  least_squares_.adapt_steps(iterations_);
  backend_->download(scalar(penalty_at), {&penalty_, 1});
}

void AdmmSolver::iterate(bool measure) {
  backend_->run(Reflect{projected_.get(), point_.get(), image_.get(), scratch_.get()}, rows_);
  least_squares_.descend({scalar(unit_at), scalar(penalty_at)}, scratch_.get(), variables_.get(),
                         image_.get(), measure);
  const double relaxation = accelerator_ ? accelerated_relaxation : plain_relaxation;
  const Relax plain{relaxation, image_.get(), projected_.get(), point_.get()};
  if (accelerator_) {
    // A round ends on a plain step, so that the variables go with the slack and the dual.
    accelerator_->step(plain, !measure);
  } else {
    backend_->run(plain, rows_);
  }

  std::swap(projected_, scratch_);
  if (++iterations_ == tracked_iterations) project_exactly();
  const bool early = iterations_ < early_iterations && !measure;
  projector_->project(point_.get(), projected_.get(),
                      exact_ ? Accuracy::exact : (early ? Accuracy::early : Accuracy::tracked));
  if (!measure) return;
  // The point's move is the slack's plus the dual's, and the dual moves by the primal residual.
  backend_->sum(SquaredDistance{projected_.get(), scratch_.get()}, rows_, scalar(dual_residual_at));
  backend_->run(Relax{relaxation, image_.get(), scratch_.get(), scratch_.get()}, rows_);
  backend_->sum(SquaredDistance{projected_.get(), scratch_.get()}, rows_,
                scalar(primal_residual_at));
}

/// Residual balancing, at ever longer intervals so that the penalty settles.
void AdmmSolver::adapt_penalty() {
  next_adaptation_ = iterations_ + iterations_ / 4;
  if (accelerator_) accelerator_->restart();
  backend_->run(BalancePenalty{scalars_.get()}, 1);
  const Quotient change{scalar(last_penalty_at), scalar(penalty_at)};
  backend_->run(ShrinkDual{change, projected_.get(), point_.get()}, rows_);
}

std::vector<double> AdmmSolver::variables() const {
  return backend_->fetch(variables_.get(), columns_);
}
std::vector<double> AdmmSolver::slack() const { return backend_->fetch(projected_.get(), rows_); }

std::vector<double> AdmmSolver::dual() const {
  std::vector<double> values = slack();
  const std::vector<double> point = backend_->fetch(point_.get(), rows_);
  for (std::size_t row = 0; row < rows_; ++row) values[row] = penalty_ * (values[row] - point[row]);
  return values;
}

std::vector<double> AdmmSolver::slack_at(const std::vector<std::size_t>& rows) const {
  return backend_->gather(projected_.get(), rows);
}

std::vector<double> AdmmSolver::dual_at(const std::vector<std::size_t>& rows) const {
  std::vector<double> values = slack_at(rows);
  const std::vector<double> point = backend_->gather(point_.get(), rows);
  for (std::size_t at = 0; at < rows.size(); ++at) values[at] = penalty_ * (values[at] - point[at]);
  return values;
}

Iterate AdmmSolver::snapshot() const {
  return {variables(), backend_->fetch(point_.get(), rows_), {}, penalty_};
}

}  // namespace nodeveil
