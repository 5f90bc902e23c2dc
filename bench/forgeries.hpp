#pragma once

#include <ctime>
#include <random>

#include "search/solvers.hpp"
#include "support.hpp"
#include "trusted/release/release.hpp"

namespace nodeveil::bench {

/// One attack. For hubs the shape is their degree over the average, or 0 if they join everyone.
struct Forgery {
  Attack attack = Attack::none;
  double shape = 0;

  [[nodiscard]] std::string name() const {
    if (attack == Attack::none) return "clean";
    return name_in(attack_choices(), attack) + (shape > 0 ? fmt::format(" {:.3g}", shape) : "");
  }
};

inline std::vector<Forgery> every_forgery() {
  using enum Attack;
  std::vector<Forgery> all{{cut_off}, {hubs}, {clique}};
  for (const double degree : {0.2, 0.4, 0.6, 1.4, 1.6, 1.8, 2.0, 3.0, 10.0})
    all.push_back({hubs, degree});
  all.insert(all.end(), {{log_normal, 0.5},
                         {log_normal, 1},
                         {island, 0.5},
                         {island, 0.9},
                         {block, 0.15},
                         {block, 0.6},
                         {near_clique, 0.5},
                         {near_clique, 0.9},
                         {cliques, 1},
                         {cliques, 1.6},
                         {aimed, 1},
                         {aimed, 1.6}});
  return all;
}

/// G(n, p) with a forgery, and a release that is told the forged share.
struct ForgedCase {
  std::uint64_t nodes = 0;
  double degree = 50;
  Forgery forgery = {};
  double corruption = 0;
  std::uint64_t seed = 1;
  double epsilon = 1;
  Model model = Model::erdos_renyi;

  [[nodiscard]] std::string name() const {
    return fmt::format("{} nodes, degree {:.3g}, {}, {:.3g}%, seed {}", nodes, degree,
                       forgery.name(), 100 * corruption, seed);
  }
  [[nodiscard]] double clean_edges() const {
    return static_cast<double>(generate({nodes, degree, seed}).edges());
  }
  [[nodiscard]] Graph graph() const {
    GenerateOptions options{nodes, degree, seed};
    if (forgery.attack == Attack::none) return generate(options);
    options.attack = forgery.attack;
    options.corruption = corruption;
    if (forgery.shape > 0 && forgery.attack == Attack::hubs) {
      options.hub_degree = std::llround(forgery.shape * degree);
    } else if (forgery.shape > 0) {
      options.set_attack_shape(forgery.shape);
    }
    return generate(options);
  }
  /// No two cases share their noise.
  [[nodiscard]] EstimateOptions options() const {
    return {epsilon, model, std::hash<std::string>()(name()),
            model == Model::inhomogeneous ? std::optional(1.0) : std::nullopt,
            corruption > 0 ? std::optional(corruption) : std::nullopt};
  }
};

inline bool covers(const Release& release, double truth) {
  const Interval interval = release.interval();
  return static_cast<double>(interval.low) <= truth && truth <= static_cast<double>(interval.high);
}

inline double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

struct TimedRelease {
  std::optional<Release> release;  ///< Nothing if it was stopped.
  double seconds = 0;
  std::uint64_t candidates = 0;
  std::uint64_t sweeps = 0;
};

/// On one thread, in seconds of processor time, and stopped after `limit` of them.
inline TimedRelease timed_release(const Graph& graph, const EstimateOptions& options, double limit,
                                  const SearchConstants& constants = {}) {
  TimedRelease timed;
  Execution serial = execution();
  serial.threads = 1;
  const double start = processor_seconds();
  serial.cancelled = [end = start + limit] { return processor_seconds() > end; };
  serial.progress = [&](const Progress& progress) {
    timed.candidates = progress.candidates;
    timed.sweeps = progress.iterations;
  };
  Devices devices(serial);
  devices.search_constants() = constants;
  Solvers solvers(devices);
  try {
    timed.release = make_release(graph, options, solvers);
  } catch (const Cancelled&) {
    timed.release.reset();
  }
  timed.seconds = processor_seconds() - start;
  return timed;
}

}  // namespace nodeveil::bench
