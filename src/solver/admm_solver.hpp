#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <optional>

#include "solver/accelerator.hpp"
#include "solver/least_squares.hpp"

namespace nodeveil {

/// One problem of a batch, under ADMM in its Douglas-Rachford form. With p the projection of the
/// point v on the cones, an iteration is
///
///   u = argmin cost . u + penalty / 2 |map(u) - (2 p - v)|^2,    v += relaxation (map(u) - p).
///
/// The slack is p, and the dual is penalty (p - v).
class AdmmSolver {
 public:
  /// `round_length` is the number of iterations between looks at the iterate. The solver must not
  /// outlive the devices. Any call may throw `DeviceFault`, and the solver is then of no more use.
  AdmmSolver(Devices& devices, const Problem& problem, const Iterate& start,
             std::uint64_t round_length = 10)
      : AdmmSolver(devices.lease(size_of(problem)), problem, start, round_length) {}
  AdmmSolver(std::shared_ptr<Backend> backend, const Problem& problem, const Iterate& start,
             std::uint64_t round_length = 10);

  /// Starts a round. It allocates nothing, moves no data and does not wait for the back end.
  void launch();
  /// Waits for the round, which must be done before the iterate is read.
  void review();
  void advance() {
    launch();
    review();
  }

  /// Ends approximate projections, so that the slack and the dual lie in their cones.
  void project_exactly() { exact_ = true; }

  /// For a caller that sets the penalty itself, by starting new solvers.
  void fix_penalty() { next_adaptation_ = ~std::uint64_t{0}; }

  void set_round_length(std::uint64_t iterations) { round_length_ = iterations; }
  [[nodiscard]] std::uint64_t round_length() const { return round_length_; }
  [[nodiscard]] std::uint64_t iterations() const { return iterations_; }
  [[nodiscard]] double penalty() const { return penalty_; }
  [[nodiscard]] std::vector<double> variables() const;
  [[nodiscard]] std::vector<double> slack() const;
  [[nodiscard]] std::vector<double> dual() const;
  /// The slack at the given rows alone.
  [[nodiscard]] std::vector<double> slack_at(const std::vector<std::size_t>& rows) const;
  [[nodiscard]] std::vector<double> dual_at(const std::vector<std::size_t>& rows) const;
  /// A factor of the slack for a block whose thin side is positive, or else of dual / penalty.
  [[nodiscard]] std::vector<double> thin_factor(std::size_t block) const {
    return projector_->thin_factor(block);
  }
  /// Starts another problem of the same shape warm.
  [[nodiscard]] Iterate snapshot() const;

 private:
  void iterate(bool measure);
  void adapt_penalty();
  [[nodiscard]] double* scalar(SolverScalar place) const { return scalars_.get() + place; }

  std::shared_ptr<Backend> backend_;
  std::uint64_t round_length_;
  std::size_t rows_;
  std::size_t columns_;
  std::unique_ptr<ConeProjector> projector_;
  LeastSquares least_squares_;
  std::optional<Accelerator> accelerator_;
  Buffer variables_;
  Buffer image_;  // map(variables)
  Buffer point_;
  Buffer projected_;
  Buffer scratch_;
  Buffer scalars_;
  double penalty_;  // As of the last review.
  bool exact_ = false;
  std::uint64_t iterations_ = 0;
  std::uint64_t next_adaptation_;
};

}  // namespace nodeveil
