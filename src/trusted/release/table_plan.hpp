#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

namespace nodeveil {

/// A flow over some of the edges, under a cap for each group's nodes, plus Laplace noise.
struct FlowCount {
  [[nodiscard]] std::uint32_t cap_of(std::size_t group) const {
    const auto found = caps.find(group);
    return found == caps.end() ? 0 : found->second;
  }

  std::map<std::size_t, std::uint32_t> caps;
  double rate = 1;  ///< The noise has the scale 1 / (rate epsilon).
};

/// Shares the edges out among counts, by the groups of their ends. A count may be one cell.
struct TablePlan {
  explicit TablePlan(std::size_t group_count) : groups(group_count), by_pair(groups * groups) {}

  /// The count that holds the edges between two groups.
  [[nodiscard]] std::size_t count_of(std::size_t a, std::size_t b) const {
    return by_pair.at(std::min(a, b) * groups + std::max(a, b));
  }
  void assign(std::size_t a, std::size_t b, std::size_t count) {
    by_pair.at(std::min(a, b) * groups + std::max(a, b)) = count;
  }

  /// The share of epsilon that it spends, which is exact for a rational `Number`.
  ///
  /// Two neighbours both extend the graph without the node. In one, the node is in group a and adds
  /// from 0 to cap(a) to each flow. In the other it adds from 0 to cap(b), where b = a unless
  /// groups are secret. So a flow moves by at most max(cap(a), cap(b)), which is their sum less the
  /// smaller.
  template <class Number>
  [[nodiscard]] Number cost(bool secret) const {
    std::vector<Number> smaller(groups * groups);  // With a = b, it is the whole cost of a.
    for (const FlowCount& count : counts) {
      for (const auto& [a, first] : count.caps) {
        for (const auto& [b, second] : count.caps) {
          if (secret || a == b)
            smaller.at(a * groups + b) += Number(count.rate) * std::min(first, second);
        }
      }
    }
    Number worst = 0;
    for (std::size_t a = 0; a < groups; ++a) {
      for (std::size_t b = secret ? 0 : a; b <= a; ++b) {
        worst = std::max<Number>(
            worst, smaller[a * groups + a] + smaller[b * groups + b] - smaller[a * groups + b]);
      }
    }
    return worst;
  }

  std::size_t groups;
  std::vector<std::size_t> by_pair;
  std::vector<FlowCount> counts;
};

}  // namespace nodeveil
