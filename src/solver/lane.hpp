#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "backend.hpp"
#include "solver/least_squares.hpp"

namespace nodeveil {

/// Minimise cost . u subject to map(u) in cones. Rows come already scaled.
struct Problem {
  std::unique_ptr<AffineMap> map;
  Cones cones;
  std::vector<double> cost;
};

/// A point to start from. With no `point`, the dual starts from `dual`, or else from zero.
struct Iterate {
  std::vector<double> variables;
  std::vector<double> point;
  std::vector<double> dual;
  double penalty = 1;
};

/// One problem of a batch, under ADMM in its Douglas-Rachford form. With p the projection of the
/// point v on the cones, an iteration is
///
///   u = argmin cost . u + penalty / 2 |map(u) - (2 p - v)|^2,    v += relaxation (map(u) - p).
///
/// The slack is p, and the dual is penalty (p - v).
class Lane {
 public:
  /// `stretch` is the number of iterations between looks at the iterate.
  Lane(Backend& backend, Problem problem, const Iterate& start, int stretch = 10);

  /// Runs one stretch. It allocates nothing, and waits for the back end only at the end.
  void advance();

  /// Ends approximate projections, so that the slack and the dual lie in their cones.
  void project_exactly() { accuracy_ = Accuracy::exact; }

  [[nodiscard]] int stretch() const { return stretch_; }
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
  [[nodiscard]] std::vector<double> fetch(const Buffer& buffer, std::size_t size) const;

  Backend& backend_;
  int stretch_;
  std::size_t rows_;
  std::size_t columns_;
  std::unique_ptr<ConeProjector> projector_;
  LeastSquares least_squares_;
  Buffer variables_;
  Buffer image_;  // map(variables)
  Buffer point_;
  Buffer projected_;
  Buffer scratch_;
  Buffer residuals_;  // Squared: primal, then dual.
  double penalty_;
  Accuracy accuracy_ = Accuracy::tracked;
  std::uint64_t iterations_ = 0;
  std::uint64_t next_adaptation_;
};

/// Advances every lane of a batch by one stretch. A finished lane is masked by a null pointer.
/// Returns the iterations run, over all lanes.
std::uint64_t advance(Backend& backend, const std::vector<Lane*>& lanes);

}  // namespace nodeveil
