#include "sdp/scaling.hpp"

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
  equilibrate();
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

void Scaling::spread_to_rows() {
  for (std::size_t row = 0; row < form_.axes_of_rows.size(); ++row) {
    const auto [i, j] = form_.axes_of_rows[row];
    by_row_.data()[row] = by_axis_[i] * by_axis_[j];
  }
}

Problem Scaling::problem() const {
  SparseMatrix matrix = form_.matrix;
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at) {
      matrix.values[at] *= by_row_.data()[row];
    }
  }
  auto inverse = inverse_gram(matrix);
  return {SparseAffine{std::make_shared<SparseOperator>(std::move(matrix)),
                       as_values(form_.offset.cwiseProduct(by_row_))},
          form_.cones, as_values(form_.cost), std::move(inverse)};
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
  const Vector dual = judge != nullptr ? judge->project(slack - whole) : slack - whole;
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
