#include "solver/lane.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace nodeveil {
namespace {

constexpr double relaxation = 1.6;
constexpr std::uint64_t first_adaptation = 20;
// A long solve gets exact projections and then a fixed penalty, under which ADMM must converge.
constexpr std::uint64_t tracked_iterations = 1500;
constexpr std::uint64_t adaptive_iterations = 100000;

}  // namespace

Lane::Lane(Backend& backend, Problem problem, const Iterate& start, int stretch)
    : backend_(backend),
      stretch_(stretch),
      rows_(problem.cones.block_start(problem.cones.psd.size())),
      columns_(problem.cost.size()),
      projector_(backend.projector(problem.cones)),
      least_squares_(backend, std::move(problem.map), problem.cost, rows_),
      variables_(backend.allocate(columns_)),
      image_(backend.allocate(rows_)),
      point_(backend.allocate(rows_)),
      projected_(backend.allocate(rows_)),
      scratch_(backend.allocate(rows_)),
      residuals_(backend.allocate(2)),
      penalty_(start.penalty),
      next_adaptation_(first_adaptation) {
  backend_.upload(start.variables, variables_.get());
  least_squares_.map().apply(variables_.get(), image_.get(), 1);
  if (start.point.empty()) {
    backend_.upload(start.dual, scratch_.get());
    backend_.run(Copy{image_.get(), point_.get()}, rows_);
    backend_.run(SubtractScaled{1 / penalty_, scratch_.get(), point_.get()}, rows_);
  } else {
    backend_.upload(start.point, point_.get());
  }
  projector_->project(point_.get(), projected_.get(), Accuracy::tracked);
}

void Lane::advance() {
  for (int left = stretch_; left > 0; --left) iterate(left == 1);
  least_squares_.adapt_steps(iterations_);
  if (iterations_ >= next_adaptation_ && iterations_ < adaptive_iterations) adapt_penalty();
}

void Lane::iterate(bool measure) {
  backend_.run(Reflect{projected_.get(), point_.get(), image_.get(), scratch_.get()}, rows_);
  least_squares_.descend(1 / penalty_, scratch_.get(), variables_.get(), image_.get(), measure);
  backend_.run(Relax{relaxation, image_.get(), projected_.get(), point_.get()}, rows_);

  std::swap(projected_, scratch_);
  if (++iterations_ == tracked_iterations) project_exactly();
  projector_->project(point_.get(), projected_.get(), accuracy_);
  if (!measure) return;
  // The point's move is the slack's plus the dual's, and the dual moves by the primal residual.
  backend_.sum(SquaredDistance{projected_.get(), scratch_.get()}, rows_, residuals_.get() + 1);
  backend_.run(Relax{relaxation, image_.get(), scratch_.get(), scratch_.get()}, rows_);
  backend_.sum(SquaredDistance{projected_.get(), scratch_.get()}, rows_, residuals_.get());
}

/// Residual balancing, at ever longer intervals so that the penalty settles.
void Lane::adapt_penalty() {
  next_adaptation_ = iterations_ + iterations_ / 4;
  std::array<double, 2> squared{};
  backend_.download(residuals_.get(), squared);
  const double imbalance = std::sqrt(squared[0] / squared[1]);
  if (std::isnan(imbalance)) return;
  const double factor = std::clamp(std::sqrt(imbalance), 0.5, 2.0);
  const double penalty = std::clamp(penalty_ * factor, 1e-6, 1e6);
  backend_.run(ShrinkDual{penalty_ / penalty, projected_.get(), point_.get()}, rows_);
  penalty_ = penalty;
}

std::vector<double> Lane::fetch(const Buffer& buffer, std::size_t size) const {
  std::vector<double> values(size);
  backend_.download(buffer.get(), values);
  return values;
}

std::vector<double> Lane::variables() const { return fetch(variables_, columns_); }
std::vector<double> Lane::slack() const { return fetch(projected_, rows_); }

std::vector<double> Lane::dual() const {
  std::vector<double> values = slack();
  const std::vector<double> point = fetch(point_, rows_);
  for (std::size_t row = 0; row < rows_; ++row) values[row] = penalty_ * (values[row] - point[row]);
  return values;
}

std::vector<double> Lane::slack_at(const std::vector<std::size_t>& rows) const {
  return backend_.gather(projected_.get(), rows);
}

std::vector<double> Lane::dual_at(const std::vector<std::size_t>& rows) const {
  std::vector<double> values = slack_at(rows);
  const std::vector<double> point = backend_.gather(point_.get(), rows);
  for (std::size_t at = 0; at < rows.size(); ++at) values[at] = penalty_ * (values[at] - point[at]);
  return values;
}

Iterate Lane::snapshot() const { return {variables(), fetch(point_, rows_), {}, penalty_}; }

std::uint64_t advance(Backend& backend, const std::vector<Lane*>& lanes) {
  std::vector<Lane*> running = lanes;
  std::erase(running, nullptr);
  backend.for_each_lane(running.size(), [&](std::size_t index) { running[index]->advance(); });
  std::uint64_t iterations = 0;
  for (const Lane* lane : running) iterations += static_cast<std::uint64_t>(lane->stretch());
  return iterations;
}

}  // namespace nodeveil
