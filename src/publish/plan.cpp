#include "nodeveil/plan.hpp"

#include <boost/math/distributions/normal.hpp>
#include <cmath>
#include <numeric>

#include "publish/forecast.hpp"
#include "publish/lower_bounds.hpp"
#include "publish/model_forecast.hpp"
#include "publish/reach.hpp"
#include "publish/table_forecast.hpp"
#include "trusted/read/adjacency.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/validation.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

constexpr double least_epsilon = 1e-6;
constexpr double most_epsilon = 1000;

/// What `Plan::reserved` holds.
struct AddedPlan {
  Reach interval;
  std::optional<double> table_error;
};

bool has_groups(const PlanOptions& options) {
  return !added<AddedPlanOptions>(options.reserved).group_sizes.empty();
}

ModelForecast model_forecast(const PlanOptions& options, double epsilon) {
  const Calibration calibration(options.nodes,
                                {epsilon, options.model, {}, options.spread, options.corruption});
  return {options, calibration, calibration.joint(), 1};
}

/// The error that `target_error` refers to, in edges.
double error_at(const PlanOptions& options, double epsilon) {
  if (has_groups(options)) return forecast_table(options, epsilon).summed_error;
  if (options.model != Model::any) {
    const Reach reach = model_forecast(options, epsilon).reach();
    return std::max(reach.below, reach.above);
  }
  const auto cap = added<AddedPlanOptions>(options.reserved).cap;
  return cap ? capped_error(options, epsilon, *cap) : Forecast(options, epsilon).error();
}

/// What a release of the expected count would print.
Reach count_reach(const PlanOptions& options, double epsilon, double edges) {
  const std::uint64_t pairs = options.nodes * (options.nodes - 1) / 2;
  const auto count = static_cast<std::uint64_t>(edges);
  Reach reach;
  if (const auto cap = added<AddedPlanOptions>(options.reserved).cap) {
    const double scale = static_cast<double>(std::min(*cap, options.nodes - 1)) / epsilon;
    reach.below = reach.above = laplace_reach({&scale, 1}, options.confidence);
  } else if (options.model == Model::any) {
    const auto drawn = static_cast<std::uint64_t>(Forecast(options, epsilon).median_parameter());
    reach = drawn_cap_reach({count, drawn, epsilon, pairs}, options.nodes, options.confidence);
  } else {
    reach = model_forecast(options, epsilon).typical_reach();
  }
  const Interval printed =
      interval_around(count, reach, static_cast<double>(pairs), options.confidence);
  return {static_cast<double>(count - printed.low), static_cast<double>(printed.high - count)};
}

/// Fills in the node count from the groups.
PlanOptions with_checked_groups(PlanOptions options) {
  const auto& more = added<AddedPlanOptions>(options.reserved);
  if (more.max_degree && !has_groups(options))
    throw OptionError(flag("max-degree") + " needs " + flag("groups") + " or " +
                      flag("group-sizes"));
  if (!has_groups(options)) return options;
  if (options.model != Model::any)
    throw OptionError("a table goes only with " + flag("model", "any"));
  const auto& sizes = more.group_sizes;
  if (sizes.size() > max_groups || std::ranges::min(sizes) < 1 ||
      std::ranges::max(sizes) > max_nodes) {
    throw OptionError(flag("group-sizes") + " takes at most " + std::to_string(max_groups) +
                      " sizes, each of at least 1");
  }
  const std::uint64_t sum = std::reduce(sizes.begin(), sizes.end());
  if (options.nodes != 0 && options.nodes != sum) {
    throw OptionError("the groups have " + std::to_string(sum) + " nodes, and " + flag("nodes") +
                      " says " + std::to_string(options.nodes));
  }
  if (more.max_degree &&
      (static_cast<double>(*more.max_degree) < options.degree || *more.max_degree >= sum))
    throw OptionError(flag("max-degree") + " must be at least " + flag("degree") +
                      ", and below the node count");
  options.nodes = sum;
  return options;
}

void validate_plan(const PlanOptions& options) {
  if (options.nodes == 0)
    throw OptionError("plan needs " + flag("nodes") + ", or else " + flag("groups") + " or " +
                      flag("group-sizes"));
  validate_node_count(options.nodes);
  if (!(options.degree > 0 && options.degree <= static_cast<double>(options.nodes - 1))) {
    throw OptionError(flag("degree") + " must be above 0 and at most one less than " +
                      (has_groups(options) ? "the groups' node count" : flag("nodes")));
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

/// With next to no epsilon a table is its prior, which may be right by luck. So the search comes
/// from above. Forecasts are simulated, so it need not be as fine.
std::optional<double> table_epsilon_for(const PlanOptions& options, double edges) {
  constexpr double stride = 4;
  constexpr double fineness = 1.05;
  double high = most_epsilon;
  if (error_at(options, high) > edges) return std::nullopt;
  while (high > least_epsilon && error_at(options, high / stride) <= edges) high /= stride;
  for (double low = high / stride; high > fineness * low;) {
    const double middle = std::sqrt(low * high);
    (error_at(options, middle) > edges ? low : high) = middle;
  }
  return high;
}

}  // namespace

PlanOptions& PlanOptions::set_cap(std::uint64_t cap) {
  change<AddedPlanOptions>(reserved).cap = cap;
  return *this;
}

PlanOptions& PlanOptions::set_group_sizes(const std::vector<std::uint64_t>& sizes, bool secret) {
  auto& more = change<AddedPlanOptions>(reserved);
  more.group_sizes = sizes;
  more.secret_groups = secret;
  return *this;
}

PlanOptions& PlanOptions::set_max_degree(std::uint64_t most) {
  change<AddedPlanOptions>(reserved).max_degree = most;
  return *this;
}

Reach Plan::interval() const { return added<AddedPlan>(reserved).interval; }
std::optional<double> Plan::table_error() const { return added<AddedPlan>(reserved).table_error; }

Plan plan(const PlanOptions& given) {
  const PlanOptions options = with_checked_groups(given);
  validate_plan(options);
  const auto nodes = static_cast<double>(options.nodes);
  Plan result;
  result.edges = options.degree * nodes / 2;
  if (options.target_error) {
    const double edges = *options.target_error * result.edges;
    result.epsilon_needed =
        has_groups(options) ? table_epsilon_for(options, edges) : epsilon_for(options, edges);
  }
  result.epsilon = options.epsilon.value_or(result.epsilon_needed.value_or(most_epsilon));
  auto& more = change<AddedPlan>(result.reserved);
  if (has_groups(options)) {
    const TableForecast table = forecast_table(options, result.epsilon);
    result.error = table.total_error / result.edges;
    more = {table.total_reach, table.summed_error / result.edges};
  } else {
    result.error = error_at(options, result.epsilon) / result.edges;
    more.interval = count_reach(options, result.epsilon, result.edges);
  }
  result.laplace_error =
      -(nodes - 1) / result.epsilon * std::log1p(-options.confidence) / result.edges;
  result.sampling_error =
      quantile(complement(boost::math::normal(), (1 - options.confidence) / 2)) *
      std::sqrt((1 - options.degree / (nodes - 1)) / result.edges);
  result.lower_bounds = paper_lower_bounds(options, result.epsilon);
  return result;
}

}  // namespace nodeveil
