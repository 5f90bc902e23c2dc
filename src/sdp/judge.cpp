#include "sdp/judge.hpp"

#include "cpu/cpu_backend.hpp"

namespace nodeveil {
namespace {

// A certificate shows that a feasible point would be at least 1 over this times the size that the
// data suggests. It does not follow --accuracy, so a loose solve is as sure of it as a tight one.
constexpr double certificate_tolerance = 1e-8;
// Only a direction this near to a certificate is worth a projection.
constexpr double promising = 10 * certificate_tolerance;

}  // namespace

double Measures::worst() const {
  return std::isnan(primal + dual + gap + drift) ? HUGE_VAL
                                                 : std::max({primal, dual, gap, by_part, drift});
}

Judge::Judge(const ConicForm& form, int threads)
    : form_(form),
      inverse_norms_(as_vector(SparseOperator(form.matrix).inverse_column_norms()).cwiseSqrt()),
      backend_(make_cpu_backend(threads)),
      projector_(backend_->projector(form.cones)) {}

Measures Judge::measure(const SdpPoint& point) const {
  const double objective = form_.cost.dot(point.variables);
  const double dual_objective = -form_.offset.dot(point.dual);
  const Vector primal = form_.times(point.variables) + form_.offset - point.slack;
  const Vector dual = form_.transpose_times(point.dual) - form_.cost;
  const double size = 1 + std::abs(objective) + std::abs(dual_objective);
  double by_part = 0;
  for (const ConicForm::Part& part : form_.parts) {
    const double miss =
        primal.segment(static_cast<Eigen::Index>(part.start), static_cast<Eigen::Index>(part.rows))
            .norm();
    if (part.coefficient + part.constant > 0)
      by_part = std::max(by_part, miss / (part.coefficient + part.constant));
  }
  return {
      objective,
      dual_objective,
      primal.norm() / (1 + form_.largest_constant),
      dual.norm() / (1 + form_.cost.lpNorm<Eigen::Infinity>()),
      std::abs(objective - dual_objective) / size,
      by_part,
      std::max(std::abs(primal.dot(point.dual)), std::abs(dual.dot(point.variables))) / (3 * size)};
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

// A feasible Y has c . x = <sum x_i F_i, Y> >= -|sum x_i F_i - X| |Y|.
std::optional<SdpPoint> Judge::dual_infeasibility(const Vector& variables,
                                                  const Vector& near_slack) const {
  const double gain = -form_.cost.dot(variables);
  if (!(gain > 0)) return std::nullopt;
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
