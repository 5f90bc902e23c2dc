#pragma once

#include <span>

#include "nodeveil/solve.hpp"

namespace nodeveil {

/// Compressed sparse columns, with one start more than there are columns. Repeated entries add up.
struct SparseColumns {
  std::span<const std::uint64_t> starts;
  std::span<const std::uint32_t> rows;
  std::span<const double> values;
};

/// The rows come in this order. A PSD block has its lower triangle, column by column, with the
/// entries off the diagonal times the square root of 2.
struct ConeSizes {
  std::uint64_t equalities = 0;
  std::uint64_t non_negative = 0;
  std::vector<std::uint64_t> psd_orders = {};
  Reserved reserved = {};
};

struct ConicState;

/// Minimises costs . x with constants - A x in the cones. Each solve starts from the last one's
/// point. A solution has a diagonal block for the equalities and one for the non-negative rows,
/// where there are any, and then the PSD blocks. One thread may use it at a time. Arrays are
/// copied.
class NODEVEIL_API ConicSolver {
 public:
  ConicSolver(SparseColumns matrix, std::span<const double> constants,
              std::span<const double> costs, const ConeSizes& cones);
  /// The constants are then -F_0, block by block in the file's order.
  explicit ConicSolver(const Sdp& sdp);
  ConicSolver(ConicSolver&& other) noexcept;
  ConicSolver& operator=(ConicSolver&& other) noexcept;
  ~ConicSolver();

  void set_costs(std::span<const double> costs);
  void set_constants(std::span<const double> constants);
  Solution solve(const SolveOptions& options = {}, const Execution& execution = {});

 private:
  std::unique_ptr<ConicState> state_;
};

}  // namespace nodeveil
