#pragma once

#include "score_surface.hpp"
#include "trusted/release/calibration.hpp"

namespace nodeveil::bench {

inline constexpr std::array attack_names{"none", "hubs", "cut-off", "clique", "stealth"};

/// G(n, p) under one attack, for one model.
struct AttackCase {
  Model model = Model::erdos_renyi;
  std::uint64_t nodes = 0;
  double degree = 0;
  std::string attack = "none";
  double corruption = 0;
  std::uint64_t seed = 1;

  /// The release is told the forged share.
  [[nodiscard]] EstimateOptions options(double epsilon) const {
    const bool forged = attack != "none" && corruption > 0;
    return {epsilon, model, seed, model == Model::inhomogeneous ? std::optional(1.0) : std::nullopt,
            forged ? std::optional(corruption) : std::nullopt};
  }
  [[nodiscard]] Domain domain(double epsilon = 1) const {
    return Calibration(nodes, options(epsilon)).joint();
  }
  [[nodiscard]] double clean_edges() const {
    return static_cast<double>(generate({nodes, degree, seed}).edges());
  }

  /// In "stealth", forged nodes take a degree just under the cap, or the average plus the
  /// tolerance.
  [[nodiscard]] Graph graph(const Domain& facing) const {
    GenerateOptions options{nodes, degree, seed};
    if (attack == "none" || corruption == 0) return generate(options);
    options.attack = attack == "cut-off" ? Attack::cut_off
                                         : (attack == "clique" ? Attack::clique : Attack::hubs);
    options.corruption = corruption;
    const double parameter =
        facing.parameters[facing.stratum_of(static_cast<std::uint64_t>(clean_edges()))];
    if (attack == "stealth")
      options.hub_degree =
          static_cast<std::uint64_t>(facing.shape ? parameter - 1 : degree + 0.9 * parameter);
    return generate(options);
  }

  struct Error {
    double median;
    double ninetieth;
  };

  /// Errors over the edges that the graph had before the attack, at rising epsilons.
  [[nodiscard]] std::vector<Error> errors(const Domain& used, const std::vector<double>& epsilons,
                                          const Execution& execution) const {
    const double truth = clean_edges();
    const ScoreSurface surface(graph(used), used, truth, (used.shape ? 14 : 60) / epsilons.front(),
                               execution);
    std::vector<Error> found;
    found.reserve(epsilons.size());
    for (const double epsilon : epsilons)
      found.push_back({surface.error(used, epsilon, truth) / truth,
                       surface.error(used, epsilon, truth, 0.9) / truth});
    return found;
  }
};

}  // namespace nodeveil::bench
