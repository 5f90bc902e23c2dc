#pragma once

#include <bit>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>
#include <boost/math/distributions/laplace.hpp>
#include <map>
#include <random>

#include "trusted/read/adjacency.hpp"

namespace nodeveil::bench {

/// The largest sum of y in [0, 1] by edge with at most `cap` at each node (Kasiviswanathan, Nissim,
/// Raskhodnikova and Smith 2013). It is half the largest flow through two copies of the nodes.
inline double flow_extension(const Adjacency& graph, std::int64_t cap) {
  if (cap >= graph.max_degree()) return static_cast<double>(graph.edges());
  using Link =
      boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>::edge_descriptor;
  struct Arc {
    std::int64_t capacity;
    std::int64_t residual;
    Link reverse;
  };
  const std::size_t nodes = graph.stored();
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Arc>
      network(2 * nodes + 2);
  const auto join = [&](std::size_t from, std::size_t to, std::int64_t capacity) {
    const Link forward = add_edge(from, to, {capacity, 0, {}}, network).first;
    const Link backward = add_edge(to, from, {0, 0, forward}, network).first;
    network[forward].reverse = backward;
  };
  for (Node node = 0; node < nodes; ++node) {
    join(2 * nodes, node, cap);
    join(nodes + node, 2 * nodes + 1, cap);
    for (const Node other : graph.neighbours(node)) join(node, nodes + other, 1);
  }
  return static_cast<double>(boost::push_relabel_max_flow(
             network, 2 * nodes, 2 * nodes + 1, get(&Arc::capacity, network),
             get(&Arc::residual, network), get(&Arc::reverse, network),
             get(boost::vertex_index, network))) /
         2;
}

/// Simulations of the rival releases, for their accuracy alone. Caps are the powers of two up to n.
class Rivals {
 public:
  explicit Rivals(const Adjacency& graph)
      : nodes_(static_cast<double>(graph.nodes())), edges_(static_cast<double>(graph.edges())) {
    for (std::int64_t cap = 1; cap < 2 * static_cast<std::int64_t>(graph.nodes()); cap *= 2)
      flows_.push_back(flow_extension(graph, cap));
    for (Node cap = 1, kept = 0; kept < graph.max_degree(); cap += (cap + 4) / 5) {
      kept = std::min(cap, graph.max_degree());
      fine_flows_.emplace_back(kept, flow_extension(graph, kept));
    }
    for (const double base : r2t_bases) {
      for (Node cap = 1; cap < std::bit_ceil(std::max(graph.max_degree(), 2U));) {
        cap = std::min(static_cast<Node>(std::lround(cap * base)),
                       std::bit_ceil(std::max(graph.max_degree(), 2U)));
        r2t_flows_[base].emplace_back(cap, flow_extension(graph, cap));
      }
    }
  }

  /// The least error, over caps a fifth apart, that this share of releases stay within. Not
  /// private.
  [[nodiscard]] double best_cap_error(double epsilon, double share) const {
    double best = HUGE_VAL;
    for (const auto& [cap, flow] : fine_flows_) {
      const boost::math::laplace error(flow - edges_, cap / epsilon);
      double low = 0;
      double high = edges_ + 50 * error.scale();
      while (high - low > 1e-6 * high) {
        const double middle = (low + high) / 2;
        (cdf(error, middle) - cdf(error, -middle) < share ? low : high) = middle;
      }
      best = std::min(best, high);
    }
    return best;
  }

  [[nodiscard]] std::size_t caps() const { return flows_.size(); }

  double laplace(double epsilon) { return edges_ + noise((nodes_ - 1) / epsilon); }
  double flow(std::size_t power, double epsilon) {
    return flows_[power] + noise(cap_of(power) / epsilon);
  }

  /// Dong, Fang, Yi, Tao and Machanavajjhala 2022. Its caps are the powers of a base, up to a bound
  /// on the degrees. It is given the power of two above the true one for nothing.
  double r2t(double epsilon, double base) {
    const auto& flows = r2t_flows_.at(base);
    const auto races = static_cast<double>(flows.size());
    double best = 0;
    for (const auto& [cap, flow] : flows) {
      const double scale = races * cap / epsilon;
      best = std::max(best, flow + noise(scale) - scale * std::log(races / 0.1));
    }
    return best;
  }
  static constexpr std::array r2t_bases{2.0, 3.0, 4.0, 5.5, 8.0, 16.0};

  /// Half of epsilon picks the cap, by Raskhodnikova and Smith's generalised exponential mechanism.
  [[nodiscard]] std::discrete_distribution<std::size_t> private_cap(double epsilon) const {
    const double half = epsilon / 2;
    // A failure chance of a half suits the median, and gives far smaller errors than R2T's tenth.
    const double penalty = 2 * std::log(static_cast<double>(caps()) / 0.5) / half;
    const auto cost = [&](std::size_t power) {
      return -flows_[power] + cap_of(power) * (1 / half + penalty);
    };
    std::vector<double> weights;
    for (std::size_t power = 0; power < caps(); ++power) {
      double regret = 0;
      for (std::size_t other = 0; other < caps(); ++other)
        regret = std::max(regret, (cost(power) - cost(other)) / (cap_of(power) + cap_of(other)));
      weights.push_back(std::exp(-half * regret / 2));
    }
    return {weights.begin(), weights.end()};
  }
  double flow_private_cap(double epsilon) {
    return flow(private_cap(epsilon)(random_), epsilon / 2);
  }

 private:
  static double cap_of(std::size_t power) { return std::ldexp(1.0, static_cast<int>(power)); }

  double noise(double scale) {
    std::exponential_distribution<double> one_side(1 / scale);
    const double up = one_side(random_);
    return up - one_side(random_);
  }

  double nodes_;
  double edges_;
  std::vector<double> flows_;
  std::vector<std::pair<double, double>> fine_flows_;
  std::map<double, std::vector<std::pair<double, double>>> r2t_flows_;
  std::mt19937_64 random_{1};
};

}  // namespace nodeveil::bench
