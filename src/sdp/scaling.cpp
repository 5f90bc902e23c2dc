#include "sdp/scaling.hpp"

#include "solver/gram_factor.hpp"
#include "solver/inverse_gram.hpp"

namespace nodeveil {
namespace {

// How far a review follows each sign of imbalance: the whole moves of X and Y, their moves on one
// axis, and the two residuals. Chosen on SDPLIB and on generated problems of its families.
constexpr double whole_weight = 0.6;
constexpr double axis_weight = 0.35;
constexpr double residual_weight = 0.1;
// In the logarithm of the penalty. A new scaling costs the accelerator its history.
constexpr double least_change = 0.2;
constexpr double most_change = 3;
// An infeasible problem would drive the scales without end.
constexpr double most_drift = 1e3;

}  // namespace

Scaling::Scaling(const ConicForm& form)
    : form_(form), by_axis_(Vector::Ones(form.axes)), by_row_(Vector::Ones(form.offset.size())) {
  for (const ConicForm::Part& part : form.parts) {
    const double size = part.coefficient > 0 ? part.coefficient : part.constant;
    for (std::size_t row = part.start; size > 0 && row < part.start + part.rows; ++row)
      by_axis_[form.axes_of_rows[row].first] = 1 / std::sqrt(size);
  }
  equilibrate();
  shrink_loose_bounds();
  // X is about as large as F_0, and Y as the cost over the columns' norms.
  Vector squares = Vector::Zero(form.cost.size());
  for (std::size_t row = 0; row < form.matrix.rows(); ++row) {
    for (std::size_t at = form.matrix.row_starts[row]; at < form.matrix.row_starts[row + 1]; ++at) {
      squares[form.matrix.indices[at]] += std::pow(form.matrix.values[at] * by_row_.data()[row], 2);
    }
  }
  const double dual = std::sqrt(
      (squares.array() > 0).select(form.cost.array().square() / squares.array(), 0).sum());
  const double slack = form.offset.cwiseProduct(by_row_).norm();
  if (dual > 0 && slack > 0) by_axis_ *= std::pow(dual / slack, 0.25);
  first_by_axis_ = by_axis_;
  spread_to_rows();
}

/// Ruiz's iteration, on the largest entry of each axis and of each matrix.
void Scaling::equilibrate() {
  const SparseMatrix& matrix = form_.matrix;
  Vector by_column = Vector::Ones(form_.cost.size());
  for (int pass = 0; pass < 10; ++pass) {
    Vector on_axis = Vector::Zero(by_axis_.size());
    Vector in_column = Vector::Zero(by_column.size());
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
      const auto [i, j] = form_.axes_of_rows[row];
      for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at) {
        const std::uint32_t column = matrix.indices[at];
        const double size = std::abs(matrix.values[at]) / packing_weight(i, j) * by_axis_[i] *
                            by_axis_[j] * by_column[column];
        for (double* largest : {&on_axis[i], &on_axis[j], &in_column[column]})
          *largest = std::max(*largest, size);
      }
    }
    by_axis_.array() /= (on_axis.array() > 0).select(on_axis.array().sqrt().sqrt(), 1);
    by_column.array() /= (in_column.array() > 0).select(in_column.array().sqrt(), 1);
  }
  spread_to_rows();
}

/// A bound far beyond all other constants is unlikely to bind, and would set the whole scale.
void Scaling::shrink_loose_bounds() {
  const Vector constants = form_.offset.cwiseProduct(by_row_);
  const auto is_bound = [&](std::size_t row) {
    return row >= form_.cones.zero && row < form_.cones.scalar_rows() && constants.data()[row] > 0;
  };
  double usual = 0;
  double nearest = HUGE_VAL;
  for (std::size_t row = 0; row < form_.axes_of_rows.size(); ++row) {
    if (is_bound(row)) {
      nearest = std::min(nearest, constants.data()[row]);
    } else {
      usual += constants.data()[row] * constants.data()[row];
    }
  }
  const double limit = 30 * (usual > 0 ? std::sqrt(usual) : nearest);
  for (std::size_t row = 0; row < form_.cones.scalar_rows(); ++row) {
    if (is_bound(row) && constants.data()[row] > limit)
      by_axis_[form_.axes_of_rows[row].first] *= std::sqrt(limit / 30 / constants.data()[row]);
  }
  spread_to_rows();
}

void Scaling::restore(const Vector& by_axis) {
  first_by_axis_ = by_axis_ = by_axis;
  spread_to_rows();
}

Problem Scaling::updated(Problem earlier) const {
  std::get<SparseAffine>(earlier.map).offset = as_values(form_.offset.cwiseProduct(by_row_));
  earlier.cost = as_values(form_.cost);
  return earlier;
}

void Scaling::spread_to_rows() {
  for (std::size_t row = 0; row < form_.axes_of_rows.size(); ++row) {
    const auto [i, j] = form_.axes_of_rows[row];
    by_row_.data()[row] = by_axis_[i] * by_axis_[j];
  }
}

Problem Scaling::problem(bool exact_step, bool on_host) const {
  SparseMatrix matrix = form_.matrix;
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at) {
      matrix.values[at] *= by_row_.data()[row];
    }
  }
  auto inverse = exact_step ? inverse_gram(matrix) : nullptr;
  auto factor = exact_step && on_host && !inverse ? factorise_gram(matrix) : nullptr;
  return {SparseAffine{std::make_shared<SparseOperator>(std::move(matrix)),
                       as_values(form_.offset.cwiseProduct(by_row_))},
          form_.cones, as_values(form_.cost), std::move(inverse), std::move(factor)};
}

Iterate Scaling::iterate_from(const SdpPoint& point) const {
  return {as_values(point.variables),
          as_values(point.slack.cwiseProduct(by_row_) - point.dual.cwiseQuotient(by_row_)),
          {},
          1};
}

SdpPoint Scaling::point_of(const AdmmSolver& solver, const Judge* judge) const {
  const Iterate iterate = solver.snapshot();
  const Vector whole = as_vector(iterate.point);
  const Vector slack = judge != nullptr ? judge->project(whole) : as_vector(solver.slack());
  const Vector dual = judge != nullptr ? judge->project_dual(slack - whole) : slack - whole;
  return {as_vector(iterate.variables), slack.cwiseQuotient(by_row_),
          iterate.penalty * dual.cwiseProduct(by_row_)};
}

Vector Scaling::squares_by_axis(const Vector& rows) const {
  Vector squares = Vector::Zero(by_axis_.size());
  for (std::size_t row = 0; row < form_.axes_of_rows.size(); ++row) {
    const auto [i, j] = form_.axes_of_rows[row];
    const double half = rows.data()[row] * rows.data()[row] / 2;
    squares[i] += half;
    squares[j] += half;
  }
  return squares;
}

bool Scaling::rebalance(const SdpPoint& earlier, const SdpPoint& point, double imbalance) {
  Eigen::ArrayXd slack = squares_by_axis((point.slack - earlier.slack).cwiseProduct(by_row_));
  Eigen::ArrayXd dual = squares_by_axis((point.dual - earlier.dual).cwiseQuotient(by_row_));
  const double whole =
      whole_weight * std::log(dual.sum() / slack.sum()) / 2 + residual_weight * imbalance;
  slack /= slack.mean();
  dual /= dual.mean();
  // On most axes of a solution one side is 0, so each ratio is kept near 1.
  const Eigen::ArrayXd cushion = (slack + dual) / 10 + 1e-6;
  const Eigen::ArrayXd change = std::clamp(whole, -most_change, most_change) +
                                axis_weight * ((dual + cushion) / (slack + cushion)).log() / 2;
  if (!change.allFinite() || change.square().mean() < least_change * least_change) return false;
  by_axis_.array() *= (change / 4).exp();
  by_axis_ = by_axis_.cwiseMin(first_by_axis_ * most_drift).cwiseMax(first_by_axis_ / most_drift);
  spread_to_rows();
  return true;
}

}  // namespace nodeveil
