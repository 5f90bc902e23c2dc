#include "sdp/scaling.hpp"

#include "sdp/unit_scales.hpp"

namespace nodeveil {
namespace {

// How far a review follows each sign of imbalance: the whole moves of X and Y, their moves on one
// axis, and the two residuals. Chosen on SDPLIB and on generated problems of its families.
constexpr double whole_weight = 0.6;
constexpr double axis_weight = 0.35;
constexpr double residual_weight = 0.1;
// With no PSD block the axes do not share rows, and so each can follow its own moves further.
constexpr double lone_axis_weight = 0.9;
// Where X or Y stood still, as X does with equalities alone, only the residuals are left to follow.
constexpr double lone_residual_weight = 0.3;
// An equality always binds, so it starts with this many times the penalty.
constexpr double equality_weight = 100;
// In the logarithm of the penalty. A new scaling costs the accelerator its history.
constexpr double least_change = 0.2;
constexpr double least_boost = 1;
constexpr double most_change = 3;
// An infeasible problem would drive the scales without end.
constexpr double most_drift = 1e3;
// The logarithm of the largest a / b that a double can hold beside their sum.
constexpr double most_boost = 35;
// A row's scaled terms may be so many times the solver's point. Penalties then differ by its
// square, which the ridge of the linear step can bear.
constexpr double most_terms = 1e3;

}  // namespace

Scaling::Scaling(const ConicForm& form, bool exact_step)
    : form_(form), by_axis_(Vector::Ones(form.axes)), by_row_(Vector::Ones(form.offset.size())) {
  equilibrate();
  shrink_loose_bounds();
  balance_objective();
  if (exact_step)
    by_axis_.head(static_cast<Eigen::Index>(form.cones.zero)) *= std::pow(equality_weight, 0.25);
  first_by_axis_ = by_axis_;
  spread_to_rows();
}

/// X is about as large as F_0, and Y as the objective's gradient over the columns' norms.
void Scaling::balance_objective() {
  Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(form_.cost.size());
  form_.matrix.for_each([&](std::size_t row, std::uint32_t column, double value) {
    squares[column] += std::pow(value * by_row_.data()[row], 2);
  });
  const double dual =
      std::sqrt((squares > 0).select(form_.cost.array().square() / squares, 0).sum());
  const double slack = form_.offset.cwiseProduct(by_row_).norm();
  double log_sum = 0;
  double curved = 0;
  form_.quadratic_matrix().for_each([&](std::size_t row, std::uint32_t column, double value) {
    if (row != column || squares[column] == 0) return;
    log_sum += std::log(value / squares[column]);
    ++curved;
  });
  const double penalty =
      (slack > 0 ? dual / slack : 0) + (curved > 0 ? std::exp(log_sum / curved) : 0);
  if (penalty > 0) by_axis_ *= std::pow(penalty, 0.25);
}

/// Ruiz's iteration, on the largest entry of each axis and of each matrix.
void Scaling::equilibrate() {
  const SparseMatrix& matrix = form_.matrix;
  const UnitScales start = unit_scales_of(form_);
  for (std::size_t index = 0; index < form_.parts.size(); ++index) {
    const ConicForm::Part& part = form_.parts[index];
    for (std::size_t row = part.start; row < part.start + part.rows; ++row)
      by_axis_[form_.axes_of_rows[row].first] = std::sqrt(start.by_part.data()[index]);
  }
  Vector by_column = start.by_column;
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

Problem Scaling::problem() const {
  SparseMatrix matrix = form_.matrix;
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at) {
      matrix.values[at] *= by_row_.data()[row];
    }
  }
  return {SparseAffine{std::make_shared<SparseOperator>(std::move(matrix)),
                       as_values(form_.offset.cwiseProduct(by_row_))},
          form_.cones,
          as_values(form_.cost),
          nullptr,
          nullptr,
          form_.quadratic};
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

/// A rotated cone's a may grow as its b shrinks. This change in the logarithms of its
/// penalties brings the two, in X and in Y, halfway to one size.
Eigen::ArrayXd Scaling::boosts(const SdpPoint& point) const {
  Eigen::ArrayXd change = Eigen::ArrayXd::Zero(by_axis_.size());
  for (const std::size_t first : form_.rotated_rows) {
    const auto row = static_cast<Eigen::Index>(first);
    const double a = point.slack[row] * by_row_[row] + point.dual[row + 1] / by_row_[row + 1];
    const double b = point.slack[row + 1] * by_row_[row + 1] + point.dual[row] / by_row_[row];
    if (!(a + b > 0)) continue;
    const double tilt =
        std::clamp(std::log((b + 1e-300) / (a + 1e-300)) / 2, -most_change, most_change);
    change[form_.axes_of_rows[first].first] = tilt;
    change[form_.axes_of_rows[first + 1].first] = -tilt;
  }
  return change;
}

/// Boosts move penalties far apart. This is the most that each axis's penalty may rise, in its
/// logarithm, before a scalar row's terms would be so large beside the solver's point that their
/// rounding drowns it.
Eigen::ArrayXd Scaling::headroom(const SdpPoint& point) const {
  Eigen::ArrayXd room = Eigen::ArrayXd::Constant(by_axis_.size(), HUGE_VAL);
  const double allowed =
      most_terms * (point.slack.cwiseProduct(by_row_) - point.dual.cwiseQuotient(by_row_)).norm();
  if (form_.rotated_rows.empty() || !(allowed > 0)) return room;
  Eigen::ArrayXd terms = Eigen::ArrayXd::Zero(by_row_.size());
  form_.matrix.for_each([&](std::size_t row, std::uint32_t column, double value) {
    terms.data()[row] += std::abs(value * point.variables[column]);
  });
  const auto rows = static_cast<Eigen::Index>(form_.cones.scalar_rows());
  room.head(rows) =
      (2 * (allowed / (terms * by_row_.array()).head(rows)).log()).max(-2 * most_change);
  return room;
}

bool Scaling::rebalance(const SdpPoint& earlier, const SdpPoint& point, double imbalance) {
  Eigen::ArrayXd slack = squares_by_axis((point.slack - earlier.slack).cwiseProduct(by_row_));
  Eigen::ArrayXd dual = squares_by_axis((point.dual - earlier.dual).cwiseQuotient(by_row_));
  const bool both_moved = slack.sum() > 0 && dual.sum() > 0;
  const double whole = both_moved ? whole_weight * std::log(dual.sum() / slack.sum()) / 2 +
                                        residual_weight * imbalance
                                  : lone_residual_weight * imbalance;
  Eigen::ArrayXd change =
      Eigen::ArrayXd::Constant(slack.size(), std::clamp(whole, -most_change, most_change));
  if (both_moved) {
    slack /= slack.mean();
    dual /= dual.mean();
    // On most axes of a solution one side is 0, so each ratio is kept near 1.
    const Eigen::ArrayXd cushion = (slack + dual) / 10 + 1e-6;
    change += (form_.cones.psd.empty() ? lone_axis_weight : axis_weight) *
              ((dual + cushion) / (slack + cushion)).log() / 2;
  }
  change = change.min(headroom(point));
  const Eigen::ArrayXd boost = boosts(point);
  if (!(change + boost).allFinite() || (change.square().mean() < least_change * least_change &&
                                        boost.abs().maxCoeff() < least_boost))
    return false;
  const Eigen::ArrayXd boosted = (boosted_ + boost).min(most_boost).max(-most_boost);
  const Eigen::ArrayXd turn = ((boosted - boosted_) / 4).exp();
  boosted_ = boosted;
  first_by_axis_.array() *= turn;
  by_axis_.array() *= (change / 4).exp() * turn;
  by_axis_ = by_axis_.cwiseMin(first_by_axis_ * most_drift).cwiseMax(first_by_axis_ / most_drift);
  spread_to_rows();
  return true;
}

}  // namespace nodeveil
