#include "nodeveil/plan.hpp"

#include <boost/math/distributions/normal.hpp>
#include <cmath>

#include "plan/forecast.hpp"
#include "plan/lower_bounds.hpp"
#include "trusted/read/adjacency.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/validation.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

constexpr double least_epsilon = 1e-6;
constexpr double most_epsilon = 1000;

/// What `PlanOptions::reserved` holds.
struct AddedPlanOptions {
  std::optional<std::uint64_t> cap;
};

double error_at(const PlanOptions& options, double epsilon) {
  const auto cap = added<AddedPlanOptions>(options.reserved).cap;
  return cap ? capped_error(options, epsilon, *cap) : Forecast(options, epsilon).error();
}

void validate_plan(const PlanOptions& options) {
  validate_node_count(options.nodes);
  if (!(options.degree > 0 && options.degree <= static_cast<double>(options.nodes - 1))) {
    throw OptionError(flag("degree") + " must be above 0 and at most one less than " +
                      flag("nodes"));
  }
  if (!options.epsilon && !options.target_error) {
    throw OptionError("plan needs " + flag("epsilon") + " or " + flag("target-error"));
  }
  if (options.epsilon) validate_epsilon(*options.epsilon);
  if (options.target_error &&
      !(*options.target_error > 0 && std::isfinite(*options.target_error))) {
    throw OptionError(flag("target-error") +
                      " must be a finite number above 0, such as 0.05 for 5%");
  }
  validate_confidence(options.confidence);
  validate_cap(added<AddedPlanOptions>(options.reserved).cap, options.model);
  validate_model(
      {.model = options.model, .spread = options.spread, .corruption = options.corruption});
}

/// Forged nodes can make the error rise again at a large epsilon, so the search comes from below.
std::optional<double> epsilon_for(const PlanOptions& options, double edges) {
  double high = least_epsilon;
  while (error_at(options, high) > edges) {
    if (high >= most_epsilon) return std::nullopt;
    high = std::min(2 * high, most_epsilon);
  }
  for (double low = high / 2; high > 1.002 * low;) {
    const double middle = (low + high) / 2;
    (error_at(options, middle) > edges ? low : high) = middle;
  }
  return high;
}

}  // namespace

PlanOptions& PlanOptions::set_cap(std::uint64_t cap) {
  change<AddedPlanOptions>(reserved).cap = cap;
  return *this;
}

Plan plan(const PlanOptions& options) {
  validate_plan(options);
  const auto nodes = static_cast<double>(options.nodes);
  Plan result;
  result.edges = options.degree * nodes / 2;
  if (options.target_error) {
    result.epsilon_needed = epsilon_for(options, *options.target_error * result.edges);
  }
  result.epsilon = options.epsilon.value_or(result.epsilon_needed.value_or(most_epsilon));
  result.error = error_at(options, result.epsilon) / result.edges;
  result.laplace_error =
      -(nodes - 1) / result.epsilon * std::log1p(-options.confidence) / result.edges;
  result.sampling_error =
      quantile(complement(boost::math::normal(), (1 - options.confidence) / 2)) *
      std::sqrt((1 - options.degree / (nodes - 1)) / result.edges);
  result.lower_bounds = paper_lower_bounds(options, result.epsilon);
  return result;
}

}  // namespace nodeveil
