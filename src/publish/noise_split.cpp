#include "publish/noise_split.hpp"

#include <cmath>

namespace nodeveil {

void spend_share(TablePlan& plan, double share, bool secret) {
  // The trusted account is exact, and this sum of at most 200 terms is not.
  constexpr double rounding_margin = 1e-11;
  const auto cost = plan.cost<double>(secret);
  if (cost == 0) return;
  for (FlowCount& count : plan.counts) count.rate *= share * (1 - rounding_margin) / cost;
}

// With a multiplier for each group's budget, the best rate is sqrt(weight / sum of multiplier times
// cap). A group that spends more than the others has its multiplier raised.
void split_noise(TablePlan& plan, const std::vector<double>& weights, double share, bool secret) {
  constexpr int passes = 12;
  std::vector<double> multipliers(plan.groups, 1);
  for (int pass = 0; pass < passes; ++pass) {
    std::vector<double> costs(plan.groups);
    for (std::size_t at = 0; at < plan.counts.size(); ++at) {
      FlowCount& count = plan.counts[at];
      double price = 0;
      for (const auto& [group, cap] : count.caps) price += multipliers[group] * cap;
      count.rate = price > 0 ? std::sqrt(weights[at] / price) : 1;
      for (const auto& [group, cap] : count.caps) costs[group] += count.rate * cap;
    }
    for (std::size_t group = 0; group < plan.groups; ++group)
      multipliers[group] *= std::pow(costs[group], 1.5);
  }
  spend_share(plan, share, secret);
}

}  // namespace nodeveil
