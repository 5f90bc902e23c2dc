#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/report.hpp"
#include "options/planning.hpp"

namespace nodeveil::cli {
namespace {

// A table of zeros has a summed error of 1.
constexpr double mostly_noise_error = 0.5;

std::string plan_as_text(const PlanOptions& options, const Plan& result) {
  std::string text = fmt::format(
      "Errors with {:g}% confidence at epsilon {:.3g}, {}:\n", 100 * options.confidence,
      result.epsilon,
      result.table_error() ? "for a table's total" : "for degrees like those of G(n, p)");
  const auto add_row = [&](std::string label, double error, const char* note) {
    std::replace(label.begin(), label.end(), '_', ' ');
    text += fmt::format("  {:<39}{:>10.3g}% {:>10.4g} edges{}\n", label, 100 * error,
                        error * result.edges, note);
  };
  add_row("this release", result.error, "");
  add_row("plain Laplace noise", result.laplace_error,
          options.corruption ? "  (with no attack)" : "");
  add_row("sampling", result.sampling_error, "");
  for (const LowerBound& bound : result.lower_bounds) {
    add_row("lower bound, " + bound.name, bound.error,
            bound.applies ? "  (applies)" : "  (does not apply)");
  }
  text += fmt::format(
      "The printed interval will reach about {:.0f} edges below the count, and {:.0f} above.\n",
      result.interval().below, result.interval().above);
  if (const auto error = result.table_error()) {
    text +=
        fmt::format("The errors of the table's cells will add up to about {:.3g}% of the edges.\n",
                    100 * *error);
    if (std::max(*error, result.interval().below / result.edges) > mostly_noise_error) {
      text +=
          "That table is mostly noise, or else cut by --cap. Against noise, use fewer groups, or "
          "only\n"
          "the totals within and between them.\n";
    }
  }
  if (options.target_error) {
    text += fmt::format("An error of {:g}% {}\n", 100 * *options.target_error,
                        result.epsilon_needed
                            ? fmt::format("needs epsilon {:.3g}", *result.epsilon_needed)
                            : "is out of reach at any epsilon");
  }
  return text;
}

}  // namespace

void run_plan(const Settings& settings) {
  const Plan result = plan(options::plan_options(settings));
  if (settings.json) {
    print_json(fields_of(result, settings.plan));
  } else {
    print_result(plan_as_text(settings.plan, result));
  }
}

}  // namespace nodeveil::cli
