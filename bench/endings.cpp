// endings sample [RELEASES] [NODES] [FIRST SEED] [LIMIT] | climb [MINUTES] [NODES]
// Whether `erdos-renyi` releases end, and how slow the slowest is, on one thread at epsilon 1. Both
// parts draw an attack, a forged share from 0.5% to 20% and a degree from 5 to 200. `climb` goes on
// from the slowest case so far, by random changes. A release is stopped after LIMIT seconds, or ten
// minutes.

#include "forgeries.hpp"
#include "generate/attacks.hpp"

namespace nodeveil::bench {
namespace {

constexpr std::uint64_t usual_limit = 600;

double log_uniform(std::mt19937_64& random, double low, double high) {
  return low * std::pow(high / low, std::uniform_real_distribution<>()(random));
}

ForgedCase random_case(std::uint64_t nodes, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const std::vector<Forgery> all = every_forgery();
  const double degree = std::round(log_uniform(random, 5, 200));
  return {nodes, degree, all[seed % all.size()], log_uniform(random, 0.005, 0.2), seed};
}

/// Prints one line, and returns the seconds.
double run_case(const ForgedCase& one, std::uint64_t limit) {
  const Graph graph = one.graph();
  const TimedRelease timed = timed_release(graph, one.options(), static_cast<double>(limit));
  std::string outcome = "STOPPED";
  if (timed.release) {
    outcome = fmt::format("{} {}", covers(*timed.release, one.clean_edges()) ? "covered" : "missed",
                          timed.release->fit().value_or(Fit()).fits ? "fits" : "rejected");
  }
  fmt::print("{:.2f} s, {} edges, {} candidates, {} sweeps, {}: {}\n", timed.seconds, graph.edges(),
             timed.candidates, timed.sweeps, outcome, one.name());
  static_cast<void>(std::fflush(stdout));
  return timed.seconds;
}

ForgedCase changed(ForgedCase one, std::mt19937_64& random) {
  const auto change = [&](double value, double low, double high) {
    return std::clamp(value * log_uniform(random, 0.6, 1 / 0.6), low, high);
  };
  const bool is_share = has_share_for_shape(one.forgery.attack);
  if (one.forgery.shape > 0) one.forgery.shape = change(one.forgery.shape, 0.05, is_share ? 1 : 10);
  one.degree = std::round(change(one.degree, 5, 200));
  one.corruption = change(one.corruption, 0.005, 0.2);
  one.seed = random() % 1000000;
  return one;
}

void endings(const Arguments& arguments) {
  const std::string part = arguments.empty() ? "" : arguments[0];
  const std::uint64_t nodes = count_argument(arguments, 2, 8000);
  std::vector<double> times;
  if (part == "sample") {
    const std::uint64_t first = count_argument(arguments, 3, 1);
    for (std::uint64_t done = 0; done < count_argument(arguments, 1, 600); ++done)
      times.push_back(
          run_case(random_case(nodes, first + done), count_argument(arguments, 4, usual_limit)));
  } else if (part == "climb") {
    const double end = 60 * static_cast<double>(count_argument(arguments, 1, 20));
    std::mt19937_64 random(nodes);
    ForgedCase slowest;
    // Every other case is a new one, so that no one attack takes all the time.
    while (processor_seconds() < end) {
      const ForgedCase one =
          times.size() % 2 == 0 ? random_case(nodes, random() % 1000000) : changed(slowest, random);
      times.push_back(run_case(one, usual_limit));
      if (times.back() == std::ranges::max(times)) slowest = one;
    }
  } else {
    throw InputError("give sample or climb");
  }
  report("median seconds", median(times));
  report("slowest over the median", std::ranges::max(times) / median(times));
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::endings, count, words);
}
