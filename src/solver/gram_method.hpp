#pragma once

#include "solver/problem.hpp"

namespace nodeveil {

/// Chooses ADMM's linear step from the patterns of A and P: an inverse of A^T A + P, a factor of
/// it, or else conjugate gradients, which is also the default.
class GramMethod {
 public:
  GramMethod() = default;
  /// A GPU is not given a factor, which would take each step through the host.
  GramMethod(const SparseMatrix& matrix, const SparseMatrix& quadratic, bool on_host);

  [[nodiscard]] bool is_exact() const { return inverts_ || plan_; }
  /// The cube of the order of the dense matrix whose inverse would take as long as `prepare`.
  [[nodiscard]] double work() const { return work_; }
  /// Gives the inverse or the factor to a problem with those patterns.
  void prepare(Problem& problem) const;

 private:
  bool inverts_ = false;
  double work_ = 0;
  std::shared_ptr<const Elimination> plan_;
};

}  // namespace nodeveil
