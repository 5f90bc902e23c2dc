#pragma once

#include "score_surface.hpp"
#include "table_outcomes.hpp"
#include "trusted/release/group_table.hpp"

namespace nodeveil::bench {

/// Answers a planner fast, for calibration. It keeps real flows and real draws, with caps and
/// shares rounded so that they recur, and adds floating-point noise.
class SimulatedQueries final : public TableQueries {
 public:
  explicit SimulatedQueries(const Network& network)
      : graph_(network.graph, Roster::of(network.groups)) {}

  void restart(double epsilon, std::uint64_t seed) {
    epsilon_ = epsilon;
    seed_ = seed;
    random_.seed(seed);
  }

  CountDraw draw_total(std::uint64_t /*nodes*/, double share, double prior_power) override {
    constexpr double step = 1.5;
    constexpr std::size_t kept_draws = 12;
    const double level = std::round(std::log(share * epsilon_) / std::log(step));
    std::vector<CountDraw>& draws = draws_[{level, prior_power}];
    if (draws.empty()) {
      const CountPlan plan{
          graph_.lists().nodes(), {std::pow(step, level)}, std::nullopt, prior_power};
      RandomBits random(1);
      Estimator estimator(solvers_, graph_.lists(), plan.domain(), plan.budget, random);
      while (draws.size() < kept_draws) {
        const Candidate drawn = estimator.draw(random);
        draws.push_back({drawn.count,
                         static_cast<std::uint64_t>(estimator.domain().parameters[drawn.stratum])});
      }
    }
    return draws[seed_ % kept_draws];
  }

  std::vector<double> noisy_sizes(double share) override {
    std::vector<double> sizes;
    for (const std::uint64_t size : graph_.roster().sizes)
      sizes.push_back(static_cast<double>(size) + noise(2 / share));
    return sizes;
  }

  std::vector<double> noisy_flows(const TablePlan& plan) override {
    TablePlan missing = plan;
    std::vector<double*> flows;
    bool any_missing = false;
    for (FlowCount& count : missing.counts) {
      std::vector<std::size_t> key{plan.counts.size(), flows.size()};
      for (auto& [group, cap] : count.caps) key.push_back(cap = rounded(cap));
      const auto [place, is_new] = flows_.try_emplace(std::move(key));
      flows.push_back(&place->second);
      if (!is_new) count.caps.clear();
      any_missing = any_missing || is_new;
    }
    const auto doubled =
        any_missing ? graph_.doubled_flows(missing, solvers_) : std::vector<std::uint64_t>();
    std::vector<double> values;
    for (std::size_t at = 0; at < flows.size(); ++at) {
      if (!missing.counts[at].caps.empty()) *flows[at] = static_cast<double>(doubled[at]) / 2;
      values.push_back(*flows[at] + noise(1 / plan.counts[at].rate));
    }
    return values;
  }

 private:
  static std::uint32_t rounded(std::uint32_t cap) {
    constexpr double step = 1.1;
    return static_cast<std::uint32_t>(
        std::lround(std::pow(step, std::round(std::log(cap) / std::log(step)))));
  }

  double noise(double scale) {
    std::exponential_distribution<double> one_side(epsilon_ / scale);
    const double up = one_side(random_);
    return up - one_side(random_);
  }

  GroupedGraph graph_;
  Devices devices_{Execution{.threads = 1, .device = Device::cpu}};
  Solvers solvers_{devices_};
  std::map<std::pair<double, double>, std::vector<CountDraw>> draws_;
  std::map<std::vector<std::size_t>, double> flows_;
  double epsilon_ = 0;
  std::uint64_t seed_ = 0;
  std::mt19937_64 random_;
};

}  // namespace nodeveil::bench
