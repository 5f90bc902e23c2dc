#include "nodeveil/conic.hpp"
#include "sdp/admm_route.hpp"
#include "sdp/conic_input.hpp"
#include "sdp/factor_route.hpp"
#include "trusted/refusal.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

struct ConicState {
  SdpData data;
  AdmmMemory memory = {};
  std::vector<double> factor = {};
};

namespace {

Solution solve_from(const SdpData& data, const SolveOptions& options, const Execution& execution,
                    AdmmMemory& memory, std::vector<double>& factor) {
  validate(options);
  const Deadline deadline(options.time_limit);
  Devices devices(execution);
  if (auto solution = solve_by_factors(data, options, devices, deadline, factor))
    return std::move(*solution);
  return solve_by_admm(data, options, devices, deadline, memory);
}

}  // namespace

SolveOptions& SolveOptions::set_dense_blocks(bool dense) {
  change<AddedSolveOptions>(reserved).dense_blocks = dense;
  return *this;
}

SolveOptions& SolveOptions::set_warm_start(bool warm) {
  change<AddedSolveOptions>(reserved).warm_start = warm;
  return *this;
}

ConeSizes& ConeSizes::set_second_order(std::vector<std::uint64_t> sizes) {
  change<AddedConeSizes>(reserved).second_order = std::move(sizes);
  return *this;
}

std::span<const double> Solution::factor() const { return added<AddedSolution>(reserved).factor; }

void validate(const SolveOptions& options) {
  if (!(options.accuracy >= 1e-12 && options.accuracy < 1))
    throw OptionError(flag("accuracy") + " must be at least 1e-12 and below 1");
  if (options.time_limit && !(*options.time_limit > 0))
    throw OptionError(flag("time-limit") + " must be a number of seconds above 0");
}

Solution solve(const Sdp& sdp, const SolveOptions& options, const Execution& execution) {
  AdmmMemory memory;
  std::vector<double> factor;
  return solve_from(SdpData::of(sdp), options, execution, memory, factor);
}

ConicSolver::ConicSolver(SparseColumns matrix, std::span<const double> constants,
                         std::span<const double> costs, const ConeSizes& cones)
    : state_(
          std::make_unique<ConicState>(ConicState{conic_data(matrix, constants, costs, cones)})) {}
ConicSolver::ConicSolver(const Sdp& sdp)
    : state_(std::make_unique<ConicState>(ConicState{SdpData::of(sdp)})) {}
ConicSolver::ConicSolver(ConicSolver&& other) noexcept = default;
ConicSolver& ConicSolver::operator=(ConicSolver&& other) noexcept = default;
ConicSolver::~ConicSolver() = default;

void ConicSolver::set_costs(std::span<const double> costs) { replace_costs(state_->data, costs); }
void ConicSolver::set_constants(std::span<const double> constants) {
  const auto infinite_before = infinite_rows(state_->data);
  replace_constants(state_->data, constants);
  if (infinite_rows(state_->data) != infinite_before) state_->memory = {};
}
void ConicSolver::set_quadratic(SparseColumns matrix) {
  replace_quadratic(state_->data, matrix);
  state_->memory.problem.reset();
}

Solution ConicSolver::solve(const SolveOptions& options, const Execution& execution) {
  if (!added<AddedSolveOptions>(options.reserved).warm_start) {
    state_->memory = {};
    state_->factor.clear();
  }
  return solve_from(state_->data, options, execution, state_->memory, state_->factor);
}

}  // namespace nodeveil
