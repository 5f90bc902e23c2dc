#include "nodeveil/solve.hpp"

#include <chrono>
#include <utility>

#include "nodeveil/error.hpp"
#include "sdp/scaling.hpp"

namespace nodeveil {
namespace {

constexpr std::uint64_t sdp_round_length = 10;
// A solve is given up when its best error has not halved in this many iterations.
constexpr std::uint64_t patience = 50000;

/// Runs one solver at a time, and starts a new one whenever the scaling changes.
class SdpSolve {
 public:
  SdpSolve(const SdpData& data, const SolveOptions& options, const Execution& execution)
      : options_(options),
        devices_(execution),
        form_(data),
        judge_(form_, execution.threads),
        scaling_(form_),
        point_{Vector::Zero(form_.cost.size()), Vector::Zero(form_.offset.size()),
               Vector::Zero(form_.offset.size())},
        earlier_(point_),
        best_(point_),
        best_error_(judge_.measure(point_).worst()) {}

  Solution run() {
    const Execution& execution = devices_.execution();
    while (iterations_ < last_halved_at_ + patience && !out_of_time()) {
      if (execution.cancelled && execution.cancelled()) throw Cancelled();
      try {
        if (const auto solution = advance()) return *solution;
      } catch (const DeviceFault& fault) {
        solver_.reset();
        devices_.recover(fault, 1);
      }
      if (execution.progress) execution.progress({1, iterations_, best_error_});
    }
    return measured({best_.variables, judge_.project(best_.slack), judge_.project(best_.dual)});
  }

 private:
  [[nodiscard]] bool out_of_time() const {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start_;
    return options_.time_limit && taken.count() > *options_.time_limit;
  }

  std::optional<Solution> advance() {
    if (!solver_) {
      solver_.emplace(devices_, scaling_.problem(), scaling_.iterate_from(point_),
                      sdp_round_length);
      solver_->fix_penalty();
      if (exact_) solver_->project_exactly();
    }
    solver_->advance();
    iterations_ += solver_->round_length();
    const SdpPoint before = std::exchange(point_, scaling_.point_of(*solver_));
    const Measures measures = judge_.measure(point_);
    keep_if_best(measures.worst());
    if (measures.worst() <= options_.accuracy) {
      Solution solution = measured(scaling_.point_of(*solver_, &judge_));
      if (solution.status == SolveStatus::optimal) return solution;
      end_tracking();
    }
    // On an infeasible problem the point runs off along a certificate, and so does its move.
    if (auto solution = certificate_from(point_)) return solution;
    imbalances_.push_back(std::log((measures.primal + 1e-300) / (measures.dual + 1e-300)));
    if (iterations_ < next_review_) return std::nullopt;
    if (!exact_ && tracking_hinders()) end_tracking();
    rescale();
    return certificate_from({point_.variables - before.variables, point_.slack - before.slack,
                             point_.dual - before.dual});
  }

  [[nodiscard]] std::optional<Solution> certificate_from(const SdpPoint& direction) const {
    if (const auto ray = judge_.primal_infeasibility(direction.dual))
      return infeasible(SolveStatus::primal_infeasible, *ray);
    if (const auto ray = judge_.dual_infeasibility(direction.variables, direction.slack))
      return infeasible(SolveStatus::dual_infeasible, *ray);
    return std::nullopt;
  }

  /// Whether a solve has stalled near its end, on the error of its tracked projections.
  [[nodiscard]] bool tracking_hinders() const {
    if (best_error_ > 2e-4 || iterations_ < last_halved_at_ + 200) return false;
    const Vector exact = scaling_.point_of(*solver_, &judge_).slack;
    return (exact - point_.slack).norm() >
           0.5 * (form_.times(point_.variables) + form_.offset - point_.slack).norm();
  }

  void end_tracking() {
    exact_ = true;
    solver_->project_exactly();
  }

  void rescale() {
    // The intervals grow, so that the scaling settles. With many variables it is slow to change.
    const std::uint64_t interval = std::min(3 * iterations_ / 10, 100 + iterations_ / 20);
    next_review_ = iterations_ +
                   std::max(interval, 2 * sdp_round_length +
                                          std::min<std::uint64_t>(form_.matrix.columns, 4000) / 50);
    if (scaling_.rebalance(earlier_, point_, as_vector(imbalances_).mean())) solver_.reset();
    imbalances_.clear();
    earlier_ = point_;
  }

  void keep_if_best(double error) {
    if (!(error < best_error_)) return;
    best_ = point_;
    best_error_ = error;
    if (error > last_halved_to_ / 2) return;
    last_halved_to_ = error;
    last_halved_at_ = iterations_;
  }

  /// X and Y must be PSD.
  [[nodiscard]] Solution measured(const SdpPoint& point) const {
    const Measures found = judge_.measure(point);
    return {found.worst() <= options_.accuracy ? SolveStatus::optimal : SolveStatus::not_converged,
            found.objective,
            found.dual_objective,
            found.primal,
            found.dual,
            found.gap,
            iterations_,
            as_values(point.variables),
            form_.blocks_of(point)};
  }

  [[nodiscard]] Solution infeasible(SolveStatus status, const SdpPoint& ray) const {
    const double none = std::numeric_limits<double>::quiet_NaN();
    return {status,
            none,
            none,
            none,
            none,
            none,
            iterations_,
            as_values(ray.variables),
            form_.blocks_of(ray)};
  }

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  SolveOptions options_;
  Devices devices_;
  ConicForm form_;
  Judge judge_;
  Scaling scaling_;
  std::optional<AdmmSolver> solver_;
  bool exact_ = false;
  SdpPoint point_;
  SdpPoint earlier_;  // At the last review.
  SdpPoint best_;
  double best_error_;
  double last_halved_to_ = HUGE_VAL;
  std::uint64_t last_halved_at_ = 0;
  std::uint64_t iterations_ = 0;
  std::uint64_t next_review_ = 2 * sdp_round_length;
  std::vector<double> imbalances_;  // Since the last review.
};

}  // namespace

void validate(const SolveOptions& options) {
  if (!(options.accuracy >= 1e-12 && options.accuracy < 1))
    throw InputError("--accuracy must be at least 1e-12 and below 1");
  if (options.time_limit && !(*options.time_limit > 0))
    throw InputError("--time-limit must be a number of seconds above 0");
}

Solution solve(const Sdp& sdp, const SolveOptions& options, const Execution& execution) {
  validate(options);
  return SdpSolve(SdpData::of(sdp), options, execution).run();
}

}  // namespace nodeveil
