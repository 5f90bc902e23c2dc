#include "sdp/admm_route.hpp"

#include <utility>

#include "nodeveil/error.hpp"
#include "sdp/scaling.hpp"
#include "sdp/time_limit.hpp"

namespace nodeveil {
namespace {

constexpr std::uint64_t sdp_round_length = 10;
// A solve is given up when its best error has not halved in this many iterations.
constexpr std::uint64_t patience = 50000;
// The measures are absolute for values far below 1. So a solve that has met them goes on until the
// relative error is within this many times the accuracy, and the backward error within its root.
// An optimum of 0 never gets there, so it goes on at most as long again, and for so many iterations
// more.
constexpr double relative_slack = 10;
constexpr std::uint64_t refining_iterations = 1000;
// A move along a free direction makes X so many times larger. The error that it leaves falls as X
// grows, so X may reach 1 over the accuracy, but not over the second figure, where rounding takes
// over.
constexpr double free_growth = 10;
constexpr double finest_free_move = 1e-8;

/// Runs one solver at a time, and starts a new one whenever the scaling changes.
class SdpSolve {
 public:
  SdpSolve(const SdpData& data, const SolveOptions& options, Devices& devices,
           const Deadline& deadline, Costs costs, AdmmMemory& memory)
      : options_(options),
        devices_(devices),
        deadline_(deadline),
        costs_(costs),
        memory_(memory),
        form_(data),
        judge_(form_, devices.execution().threads),
        scaling_(form_, choose_method().is_exact()),
        point_{Vector::Zero(form_.cost.size()), Vector::Zero(form_.offset.size()),
               Vector::Zero(form_.offset.size())},
        earlier_(point_),
        best_(point_),
        best_error_(judge_.measure(point_).worst()) {
    if (!memory.point) {
      memory.problem.reset();
      return;
    }
    point_ = earlier_ = *memory.point;
    scaling_.restore(memory.by_axis);
    if (memory.problem) memory.problem = scaling_.updated(std::move(*memory.problem));
    next_review_ = 10 * sdp_round_length;
  }

  Solution run() {
    memory_.point.reset();
    Solution solution = iterate();
    if (solution.status == SolveStatus::optimal) {
      memory_.point = point_;
      memory_.by_axis = scaling_.by_axis();
    }
    return solution;
  }

 private:
  const GramMethod& choose_method() {
    devices_.need_blas();
    if (memory_.point && memory_.problem) return memory_.method;
    const GramMethod method(form_.matrix, form_.quadratic_matrix(),
                            devices_.gpus_for({form_.axes_of_rows.size()}) == 0);
    return memory_.method =
               deadline_.allows(2 * costs_.inversion * method.work()) ? method : GramMethod();
  }

  Solution iterate() {
    const Execution& execution = devices_.execution();
    while (iterations_ < last_halved_at_ + patience &&
           !(accepted_ && iterations_ >= refine_until_) && affordable_iterations() > 0) {
      if (execution.cancelled && execution.cancelled()) throw Cancelled();
      try {
        if (const auto solution = advance()) return *solution;
      } catch (const DeviceFault& fault) {
        solver_.reset();
        devices_.recover(fault, 1);
      }
      if (execution.progress) execution.progress({1, iterations_, best_error_});
    }
    if (accepted_) return *accepted_;
    Solution best =
        measured({best_.variables, judge_.project(best_.slack), judge_.project_dual(best_.dual)});
    if (!has_small_backward_error(best_)) best.status = SolveStatus::not_converged;
    return best;
  }

  /// A point that fails this may owe its measures to small units. It is optimal only if it still
  /// meets them after the refining, which an infeasible problem's point does not.
  [[nodiscard]] bool has_small_backward_error(const SdpPoint& point) const {
    return judge_.backward_error(point) <= std::sqrt(options_.accuracy);
  }

  /// The next round's length. It leaves time to project X and Y at the end.
  [[nodiscard]] std::uint64_t affordable_iterations() const {
    const double each = iterations_ > 0 ? iteration_seconds_ : costs_.projection;
    const double besides = (solver_ ? 2 : 3) * costs_.projection + costs_.set_up / 4;
    std::uint64_t count = sdp_round_length;
    while (count > 0 && !deadline_.allows(static_cast<double>(count) * each + besides)) --count;
    return count;
  }

  std::optional<Solution> advance() {
    if (!solver_) {
      if (!memory_.problem) {
        memory_.problem = scaling_.problem();
        memory_.method.prepare(*memory_.problem);
      }
      solver_.emplace(devices_, *memory_.problem, scaling_.iterate_from(point_), sdp_round_length);
      solver_->fix_penalty();
      if (exact_) solver_->project_exactly();
    }
    solver_->set_round_length(std::max<std::uint64_t>(affordable_iterations(), 1));
    const double began = deadline_.elapsed();
    solver_->advance();
    iteration_seconds_ =
        (deadline_.elapsed() - began) / static_cast<double>(solver_->round_length());
    iterations_ += solver_->round_length();
    const SdpPoint before = std::exchange(point_, scaling_.point_of(*solver_));
    const Measures measures = judge_.measure(point_);
    keep_if_best(measures.worst());
    if (measures.worst() <= options_.accuracy) {
      Solution solution = measured(scaling_.point_of(*solver_, &judge_));
      const bool is_sound = has_small_backward_error(point_);
      if (solution.status != SolveStatus::optimal) {
        end_tracking();
      } else if ((is_sound && measures.relative <= relative_slack * options_.accuracy) ||
                 iterations_ >= refine_until_) {
        return solution;
      } else {
        if (is_sound) accepted_ = std::move(solution);
        refine_until_ = std::min(refine_until_, 2 * iterations_ + refining_iterations);
      }
    }
    // On an infeasible problem the point runs off along a certificate, and so does its move.
    if (auto solution = certificate_from(point_)) return solution;
    imbalances_.push_back(std::log((std::max(measures.primal, measures.by_part) + 1e-300) /
                                   (measures.dual + 1e-300)));
    if (iterations_ < next_review_) return std::nullopt;
    if (!exact_ && tracking_hinders()) end_tracking();
    if (auto solution = certificate_from({point_.variables - before.variables,
                                          point_.slack - before.slack, point_.dual - before.dual}))
      return solution;
    rescale();
    follow_free_direction();
    imbalances_.clear();
    earlier_ = point_;
    return std::nullopt;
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
    if (deadline_.allows(2 * (costs_.inversion * memory_.method.work() + costs_.set_up) +
                         5 * costs_.projection) &&
        scaling_.rebalance(earlier_, point_, as_vector(imbalances_).mean())) {
      solver_.reset();
      memory_.problem.reset();
    }
  }

  /// ADMM would creep that way, and would drive the penalty towards 0 to go faster.
  void follow_free_direction() {
    const auto direction =
        deadline_.allows(6 * costs_.projection) ? judge_.free_direction(point_) : std::nullopt;
    if (!direction) return;
    const double length = free_growth * point_.slack.norm();
    if (length > (1 + form_.offset.norm()) / std::max(options_.accuracy, finest_free_move)) return;
    point_.variables += length * direction->variables;
    point_.slack += length * direction->slack;
    solver_.reset();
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

  SolveOptions options_;
  Devices& devices_;
  const Deadline& deadline_;
  Costs costs_;
  AdmmMemory& memory_;
  double iteration_seconds_ = 0;
  ConicForm form_;
  Judge judge_;
  Scaling scaling_;
  std::optional<AdmmSolver> solver_;
  bool exact_ = false;
  SdpPoint point_;
  SdpPoint earlier_;  // At the last review.
  SdpPoint best_;
  double best_error_;
  std::optional<Solution> accepted_;  // It is optimal, and is being refined.
  std::uint64_t refine_until_ = ~std::uint64_t{0};
  double last_halved_to_ = HUGE_VAL;
  std::uint64_t last_halved_at_ = 0;
  std::uint64_t iterations_ = 0;
  std::uint64_t next_review_ = 2 * sdp_round_length;
  std::vector<double> imbalances_;  // Since the last review.
};

}  // namespace

Solution solve_by_admm(const SdpData& data, const SolveOptions& options, Devices& devices,
                       const Deadline& deadline, AdmmMemory& memory) {
  require_admm_fits(data);
  const Costs costs = deadline.is_set() ? forecast_costs(data, devices) : Costs{};
  if (!deadline.allows(costs.set_up + 5 * costs.projection)) return zero_point(data);
  return SdpSolve(data, options, devices, deadline, costs, memory).run();
}

}  // namespace nodeveil
