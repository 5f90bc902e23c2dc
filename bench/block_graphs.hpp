#pragma once

#include <numeric>
#include <random>

#include "nodeveil/nodeveil.hpp"
#include "support.hpp"

// Degree-corrected block graphs, with unequal groups and unequal ties between them.
namespace nodeveil::bench {

/// The calibration uses only seeds below this.
constexpr std::uint64_t first_unseen_seed = 1000;

enum class Degrees { even, skewed, heavy_tailed };

struct Family {
  std::uint64_t nodes = 0;
  std::size_t groups = 0;
  double degree = 0;  ///< Before repeated edges are merged.
  Degrees degrees = Degrees::even;
  double within = 0.5;  ///< The share of edges within groups.

  [[nodiscard]] std::string name() const {
    constexpr std::array kinds{"even", "skewed", "heavy-tailed"};
    return fmt::format("{} nodes, {} groups, degree {}, {}", nodes, groups, degree,
                       kinds.at(static_cast<std::size_t>(degrees)));
  }
};

struct Network {
  std::string name;
  Graph graph;
  Groups groups;
  Groups secret_groups;
};

inline std::vector<Family> families() {
  using enum Degrees;
  return {{50, 2, 30, even, 0.6},
          {50, 5, 8, skewed, 0.5},
          {80, 4, 45, skewed, 0.35},
          {150, 3, 5, heavy_tailed, 0.7},
          {150, 8, 60, even, 0.45},
          {300, 12, 70, even, 0.4},
          {300, 2, 200, even, 0.6},
          {300, 20, 12, skewed, 0.7},
          {800, 3, 15, even, 0.6},
          {800, 8, 40, skewed, 0.45},
          {1000, 40, 30, skewed, 0.35},
          {1500, 4, 150, heavy_tailed, 0.5},
          {3000, 15, 8, even, 0.8},
          {5000, 2, 10, heavy_tailed, 0.55},
          {5000, 25, 20, heavy_tailed, 0.5},
          {10000, 3, 12, skewed, 0.85},
          {20000, 5, 14, heavy_tailed, 0.8},
          {50000, 2, 6, even, 0.3},
          {50000, 40, 6, skewed, 0.6},
          {50000, 8, 6, heavy_tailed, 0.4}};
}

/// Each node's share of the edges, up to a factor.
inline std::vector<double> node_weights(std::size_t count, Degrees degrees,
                                        std::mt19937_64& random) {
  std::vector<double> weights(count);
  for (double& weight : weights) {
    // A power law of exponent 2.5, or else a log-normal one.
    weight = degrees == Degrees::heavy_tailed
                 ? std::pow(1 - std::generate_canonical<double, 53>(random), -1 / 1.5)
                 : std::lognormal_distribution(0.0, degrees == Degrees::even ? 0.25 : 0.9)(random);
  }
  return weights;
}

inline Network block_graph(const Family& family, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto varied = [&](double spread) {
    return std::lognormal_distribution(0.0, spread)(random);
  };
  std::vector<double> shares(family.groups);
  for (double& share : shares) share = varied(0.6);
  std::discrete_distribution<std::size_t> group_of(shares.begin(), shares.end());
  std::vector<std::vector<std::uint32_t>> nodes(family.groups);
  std::vector<Member> members;
  std::vector<std::string> names;
  while (names.size() < family.groups) names.push_back(fmt::format("g{:02}", names.size()));
  for (std::uint32_t node = 0; node < family.nodes; ++node) {
    const std::size_t group = node < 2 * family.groups ? node / 2 : group_of(random);
    nodes[group].push_back(node);
    members.push_back({std::to_string(node), names[group]});
  }
  std::vector<std::discrete_distribution<std::size_t>> pickers;
  std::vector<double> activity;
  for (const auto& group : nodes) {
    const std::vector<double> weights = node_weights(group.size(), family.degrees, random);
    pickers.emplace_back(weights.begin(), weights.end());
    activity.push_back(static_cast<double>(group.size()) * varied(0.3));
  }

  std::vector<std::array<std::size_t, 2>> pairs;
  std::array<std::vector<double>, 2> rates;  // Between groups, and within them.
  for (std::size_t from = 0; from < family.groups; ++from) {
    for (std::size_t to = from; to < family.groups; ++to) {
      pairs.push_back({from, to});
      rates[0].push_back(from == to ? 0 : activity[from] * activity[to] * varied(0.8));
      rates[1].push_back(from == to ? std::pow(activity[from], 1.4) * varied(0.2) : 0);
    }
  }
  std::vector<Edge> edges;
  for (const bool within : {false, true}) {
    std::discrete_distribution<std::size_t> pair_of(rates.at(within).begin(),
                                                    rates.at(within).end());
    const double count = static_cast<double>(family.nodes) * family.degree / 2 *
                         (within ? family.within : 1 - family.within);
    for (std::int64_t left = std::llround(count); left > 0; --left) {
      const auto [from, to] = pairs[pair_of(random)];
      edges.push_back({nodes[from][pickers[from](random)], nodes[to][pickers[to](random)]});
    }
  }
  return {family.name(), Graph::from_edges(family.nodes, edges), Groups::from_members(members),
          Groups::from_members(members, names)};
}

}  // namespace nodeveil::bench
