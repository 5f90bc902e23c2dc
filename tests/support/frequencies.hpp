#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace nodeveil::test {

/// Whether the counts could come from chances within a factor exp(+-`log_slack`) of those that the
/// weights give. By Chernoff's bound on each tail, a right sampler fails once in a million seeds.
inline bool frequencies_match(const std::vector<double>& counts, const std::vector<double>& weights,
                              double log_slack) {
  const double draws = std::accumulate(counts.begin(), counts.end(), 0.0);
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  const double limit = std::log(2 * static_cast<double>(counts.size()) / 1e-6);
  const auto term = [](double seen, double chance) {
    return seen > 0 ? seen * std::log(seen / chance) : 0;
  };
  for (std::size_t bin = 0; bin < counts.size(); ++bin) {
    const double seen = counts[bin] / draws;
    const double chance = weights[bin] / total;
    const double nearest =
        std::clamp(seen, chance * std::exp(-log_slack), chance * std::exp(log_slack));
    if (draws * (term(seen, nearest) + term(1 - seen, 1 - nearest)) > limit) return false;
  }
  return true;
}

}  // namespace nodeveil::test
