#pragma once

#include <array>
#include <boost/math/distributions/binomial.hpp>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

// A lower confidence bound on epsilon, from releases alone.
namespace nodeveil::audit {

/// Every field that a run showed, as numbers. A field that is absent counts as the lowest of all.
using Observation = std::map<std::string, double>;

struct Event {
  std::string field;
  double threshold = 0;
  bool at_least = true;      ///< Otherwise, below.
  std::size_t likelier = 0;  ///< The graph on which it seems more likely.
};

struct Finding {
  Event event;
  double epsilon = 0;
};

using Samples = std::array<std::span<const Observation>, 2>;

/// Clopper and Pearson's bounds on both chances, each wrong with half of `false_alarm`.
inline double epsilon_shown(const Event& event, const Samples& samples, double false_alarm) {
  const auto hits = [&](std::size_t side) {
    return static_cast<double>(
        std::ranges::count_if(samples.at(side), [&](const Observation& seen) {
          const auto found = seen.find(event.field);
          return (found != seen.end() && found->second >= event.threshold) == event.at_least;
        }));
  };
  const auto runs = static_cast<double>(samples[0].size());
  const double high =
      boost::math::binomial::find_lower_bound_on_p(runs, hits(event.likelier), false_alarm / 2);
  const double low =
      boost::math::binomial::find_upper_bound_on_p(runs, hits(1 - event.likelier), false_alarm / 2);
  return high > low ? std::log(high / low) : 0;
}

/// Half of the runs choose the most telling event, and the other half test it. The two graphs need
/// equally many runs.
inline Finding bound_epsilon(const Samples& runs, double false_alarm) {
  const std::size_t half = runs[0].size() / 2;
  const Samples choosing{runs[0].first(half), runs[1].first(half)};
  std::set<std::pair<std::string, double>> thresholds;
  for (const auto side : choosing) {
    for (const Observation& seen : side) thresholds.insert(seen.begin(), seen.end());
  }
  Finding best{{}, -1};
  for (const auto& [field, threshold] : thresholds) {
    for (const std::size_t kind : {0U, 1U, 2U, 3U}) {
      const Event event{field, threshold, kind < 2, kind % 2};
      const double shown = epsilon_shown(event, choosing, false_alarm);
      if (shown > best.epsilon) best = {event, shown};
    }
  }
  return {best.event,
          epsilon_shown(best.event, {runs[0].subspan(half), runs[1].subspan(half)}, false_alarm)};
}

}  // namespace nodeveil::audit
