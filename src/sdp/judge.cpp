#include "sdp/judge.hpp"

#include "cpu/cpu_backend.hpp"

namespace nodeveil {
namespace {

// A certificate shows that a feasible point would be at least 1 over this times the size that the
// data suggests. It does not follow --accuracy, so a loose solve is as sure of it as a tight one.
constexpr double certificate_tolerance = 1e-8;
// Only a direction this near to a certificate is worth a projection.
constexpr double promising = 10 * certificate_tolerance;
// Squares make a problem's sums cancel over many digits. So with a P or a second-order cone, a
// residual is never measured against less than this share of the terms that it sums.
constexpr double share_of_terms = 1e-4;
// An objective below this counts as 0.
constexpr double least_objective = 1e-10;

Vector primal_residual(const ConicForm& form, const SdpPoint& point) {
  return form.times(point.variables) + form.offset - point.slack;
}

/// `curved` is P x.
Vector dual_residual(const ConicForm& form, const SdpPoint& point, const Vector& curved) {
  return form.transpose_times(point.dual) - form.cost - curved;
}

/// The sizes of the products that each row and each column of the matrix sums, added up.
struct Terms {
  Vector by_row;
  Vector by_column;
};

Terms terms_at(const ConicForm& form, const SdpPoint& point) {
  Terms terms{Vector::Zero(form.offset.size()), Vector::Zero(form.cost.size())};
  form.matrix.for_each([&](std::size_t row, std::uint32_t column, double value) {
    terms.by_row.data()[row] += std::abs(value * point.variables[column]);
    terms.by_column[column] += std::abs(value * point.dual.data()[row]);
  });
  return terms;
}

}  // namespace

double Measures::worst() const {
  return std::isnan(primal + dual + gap + drift) ? HUGE_VAL
                                                 : std::max({primal, dual, gap, by_part, drift});
}

Judge::Judge(const ConicForm& form, int threads)
    : form_(form),
      inverse_norms_(as_vector(form.matrix.gram_diagonal({})).unaryExpr([](double square) {
        return square > 0 ? 1 / std::sqrt(square) : 1;
      })),
      backend_(make_cpu_backend(threads)),
      projector_(backend_->projector(form.cones)) {}

Measures Judge::measure(const SdpPoint& point) const {
  const Vector curved = form_.quadratic_times(point.variables);
  const double curvature = curved.dot(point.variables) / 2;
  const double objective = form_.cost.dot(point.variables) + curvature;
  const double dual_objective = -form_.offset.dot(point.dual) - curvature;
  const Vector primal = primal_residual(form_, point);
  const Vector dual = dual_residual(form_, point, curved);
  const double size = std::abs(objective) + std::abs(dual_objective);
  const double gap = std::abs(objective - dual_objective);
  const double drift =
      std::max(std::abs(primal.dot(point.dual)), std::abs(dual.dot(point.variables))) / 3;

  const auto [row_terms, column_terms] =
      form_.quadratic || !form_.rotated_rows.empty()
          ? terms_at(form_, point)
          : Terms{Vector::Zero(primal.size()), Vector::Zero(dual.size())};
  double by_part = 0;
  double drift_by_part = 0;
  for (const ConicForm::Part& part : form_.parts) {
    const auto rows = Eigen::seqN(part.start, part.rows);
    drift_by_part += std::abs(primal(rows).dot(point.dual(rows))) / 3;
    if (part.coefficient + part.constant == 0) continue;
    by_part = std::max(by_part,
                       primal(rows).norm() / std::max(part.coefficient + part.constant,
                                                      share_of_terms * row_terms(rows).maxCoeff()));
  }
  const double gradient =
      std::max(form_.cost.lpNorm<Eigen::Infinity>(), curved.lpNorm<Eigen::Infinity>());
  const double objective_terms = form_.cost.cwiseProduct(point.variables).lpNorm<1>() + curvature;
  const bool has_objective = form_.quadratic || !form_.cost.isZero(0);
  return {objective,
          dual_objective,
          primal.norm() / (1 + form_.largest_constant),
          dual.cwiseQuotient((share_of_terms * column_terms).cwiseMax(1 + gradient)).norm(),
          gap / (1 + size),
          by_part,
          drift / (1 + size),
          has_objective ? std::max({gap, drift, drift_by_part}) /
                              (least_objective + std::max(size, objective_terms))
                        : 0};
}

double Judge::backward_error(const SdpPoint& point) const {
  Terms terms = terms_at(form_, point);
  terms.by_row += form_.offset.cwiseAbs() + point.slack.cwiseAbs();
  terms.by_column += form_.cost.cwiseAbs();
  form_.quadratic_matrix().for_each([&](std::size_t row, std::uint32_t column, double value) {
    terms.by_column.data()[row] += std::abs(value * point.variables[column]);
  });
  const Vector dual = dual_residual(form_, point, form_.quadratic_times(point.variables));
  double error =
      (form_.cost.array() != 0).select(dual.array().abs() / terms.by_column.array(), 0).maxCoeff();

  // A row's size is the geometric mean of its two axes' sizes.
  Vector by_axis = Vector::Zero(form_.axes);
  for (std::size_t row = 0; row < form_.axes_of_rows.size(); ++row) {
    const auto [i, j] = form_.axes_of_rows[row];
    if (i == j) by_axis[i] = std::sqrt(terms.by_row.data()[row]);
  }
  const Vector primal = primal_residual(form_, point);
  for (const ConicForm::Part& part : form_.parts) {
    if (part.constant == 0) continue;
    for (std::size_t row = part.start; row < part.start + part.rows; ++row) {
      const auto [i, j] = form_.axes_of_rows[row];
      const double size = std::max(by_axis[i] * by_axis[j], terms.by_row.data()[row]);
      if (size > 0) error = std::max(error, std::abs(primal.data()[row]) / size);
    }
  }
  return error;
}

Vector Judge::project(const Vector& rows) const {
  Vector projected(rows.size());
  projector_->project(rows.data(), projected.data(), Accuracy::exact);
  return projected;
}

Vector Judge::project_dual(const Vector& rows) const {
  Vector projected = project(rows);
  const auto equalities = static_cast<Eigen::Index>(form_.cones.zero);
  projected.head(equalities) = rows.head(equalities);
  return projected;
}

// A feasible x has 0 <= <X, Y> = sum x_i <F_i, Y> - <F_0, Y>.
std::optional<SdpPoint> Judge::primal_infeasibility(const Vector& dual) const {
  const auto holds = [&](const Vector& ray, double tolerance) {
    const double miss = form_.transpose_times(ray).cwiseProduct(inverse_norms_).norm();
    return miss * form_.offset.norm() < tolerance * -form_.offset.dot(ray);
  };
  if (!holds(dual, promising)) return std::nullopt;
  const Vector ray = project_dual(dual);
  if (!holds(ray, certificate_tolerance)) return std::nullopt;
  return SdpPoint{Vector::Zero(form_.cost.size()), Vector::Zero(ray.size()),
                  ray / -form_.offset.dot(ray)};
}

std::optional<SdpPoint> Judge::free_direction(const SdpPoint& point) const {
  if (form_.cones.psd.empty()) return std::nullopt;
  const Vector residual = dual_residual(form_, point, form_.quadratic_times(point.variables));
  Eigen::Index worst = 0;
  if (2 * residual.cwiseAbs2().maxCoeff(&worst) <= residual.squaredNorm() || form_.cost[worst] != 0)
    return std::nullopt;
  const Vector move =
      std::copysign(inverse_norms_[worst], residual[worst]) * Vector::Unit(residual.size(), worst);
  const Vector image = form_.times(move);
  if (!form_.quadratic_times(move).isZero(0) || (project(image) - image).norm() > 1e-12)
    return std::nullopt;
  return SdpPoint{move, image, Vector::Zero(image.size())};
}

/// Whether P d is 0, beside what it would be if every variable moved as far as the farthest.
bool Judge::is_flat_along(const Vector& direction) const {
  const double farthest = direction.cwiseQuotient(inverse_norms_).lpNorm<Eigen::Infinity>();
  Vector allowed = Vector::Zero(direction.size());
  form_.quadratic_matrix().for_each([&](std::size_t row, std::uint32_t column, double value) {
    allowed.data()[row] +=
        certificate_tolerance * farthest * std::abs(value) * inverse_norms_[column];
  });
  return (form_.quadratic_times(direction).array().abs() <= allowed.array()).all();
}

// A feasible Y has c . x = <sum x_i F_i, Y> >= -|sum x_i F_i - X| |Y|.
std::optional<SdpPoint> Judge::dual_infeasibility(const Vector& variables,
                                                  const Vector& near_slack) const {
  const double gain = -form_.cost.dot(variables);
  if (!(gain > 0) || !is_flat_along(variables)) return std::nullopt;
  const Vector image = form_.times(variables / gain);
  const auto holds = [&](const Vector& slack, double tolerance) {
    const double miss = (image - slack).norm() + 0x1p-50 * image.norm();
    return miss * form_.cost.cwiseProduct(inverse_norms_).norm() < tolerance;
  };
  // The nearest PSD matrix can be far nearer than the solver's.
  if (!holds(near_slack / gain, 1e-2)) return std::nullopt;
  const Vector slack = project(image);
  if (!holds(slack, certificate_tolerance)) return std::nullopt;
  return SdpPoint{variables / gain, slack, Vector::Zero(slack.size())};
}

}  // namespace nodeveil
