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

/// The rows are the equalities, the non-negative rows, the second-order cones and the PSD blocks,
/// in that order. A PSD block has its lower triangle, column by column, with the entries off the
/// diagonal times the square root of 2.
struct ConeSizes {
  std::uint64_t equalities = 0;
  std::uint64_t non_negative = 0;
  std::vector<std::uint64_t> psd_orders = {};
  Reserved reserved = {};

  /// The number of rows of each second-order cone, which are (t, z) with |z| <= t.
  NODEVEIL_API ConeSizes& set_second_order(std::vector<std::uint64_t> sizes);
};

struct ConicState;

/// Minimises costs . x + x^T P x / 2 with constants - A x in the cones. A non-negative row's
/// constant may be infinite. Each solve starts from the last one's point. A solution has a diagonal
/// block for the equalities, one for the non-negative rows and one for all second-order rows, where
/// there are any, and then the PSD blocks. One thread may use it at a time. Arrays are copied.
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
  /// P is 0 until it is set. It must be positive semidefinite, with both triangles given.
  void set_quadratic(SparseColumns matrix);
  Solution solve(const SolveOptions& options = {}, const Execution& execution = {});

 private:
  std::unique_ptr<ConicState> state_;
};

}  // namespace nodeveil
