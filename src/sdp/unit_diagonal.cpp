#include "sdp/unit_diagonal.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "factor_kernels.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// Renumbers a graph so that few edges lie within a block of a sweep. Two neighbours that move at
/// once overshoot each other, and those of low degree do so most, so they choose first.
std::vector<Node> spread_over_blocks(const Adjacency& graph) {
  std::vector<Node> order(graph.stored());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Node node) { return graph.degree(node) - 1; });
  std::vector<Node> numbers(order.size(), graph.stored());
  std::array<Node, sweep_blocks> next{};
  std::iota(next.begin(), next.end(), 0);
  for (const Node node : order) {
    std::array<Node, sweep_blocks> clashes{};
    for (const Node other : graph.neighbours(node))
      clashes[numbers[other] % sweep_blocks] += numbers[other] < graph.stored() ? 1U : 0U;
    Node& chosen = *std::ranges::min_element(next, {}, [&](Node free) {
      return std::tuple(free >= graph.stored(), clashes[free % sweep_blocks], free);
    });
    numbers[node] = chosen;
    chosen += sweep_blocks;
  }
  return numbers;
}

/// The entries of F_0 off its diagonal, as a graph and each one's index among the data's entries.
Adjacency graph_of(const SdpData& data, const std::vector<Node>& nodes,
                   std::vector<std::size_t>& indices) {
  const auto for_each_end = [&](const auto& visit) {
    for (std::size_t index = 0; index < data.entries.size(); ++index) {
      const SdpEntry& entry = data.entries[index];
      if (entry.row == entry.column) continue;
      visit(nodes[entry.row], nodes[entry.column], index);
      visit(nodes[entry.column], nodes[entry.row], index);
    }
  };
  std::vector<std::uint64_t> starts(nodes.size() + 1);
  for_each_end([&](Node from, Node, std::size_t) { ++starts[from]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Node> neighbours(starts.back());
  indices.resize(starts.back());
  for_each_end([&](Node from, Node to, std::size_t index) {
    neighbours[--starts[from]] = to;
    indices[starts[from]] = index;
  });
  return {nodes.size(), std::move(starts), std::move(neighbours)};
}

}  // namespace

std::optional<UnitDiagonal> UnitDiagonal::of(const SdpData& data) {
  const std::size_t order = data.cost.size();
  if (data.quadratic || data.blocks.size() != 1 || data.blocks[0].diagonal ||
      data.blocks[0].order != order)
    return std::nullopt;
  std::vector<SdpEntry> constraints(order);
  std::vector<bool> used(order);
  std::vector<double> lengths(order);
  std::vector<double> constants(order);
  for (const SdpEntry& entry : data.entries) {
    if (entry.matrix > 0) {
      if (entry.row != entry.column || used[entry.matrix - 1] || constraints[entry.row].matrix > 0)
        return std::nullopt;
      used[entry.matrix - 1] = true;
      constraints[entry.row] = entry;
      lengths[entry.row] = std::sqrt(data.cost[entry.matrix - 1] / entry.value);
    } else if (entry.row == entry.column) {
      constants[entry.row] = entry.value;
    }
  }
  if (!std::ranges::all_of(lengths, [](double length) { return length > 1e-25 && length < 1e25; }))
    return std::nullopt;

  std::vector<Node> nodes(order);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::vector<std::size_t> indices;
  nodes = spread_over_blocks(graph_of(data, nodes, indices));
  Adjacency graph = graph_of(data, nodes, indices);
  std::vector<double> weights;
  double unit = 0;
  for (const std::size_t index : indices) {
    const SdpEntry& entry = data.entries[index];
    unit = std::max(unit, std::abs(weights.emplace_back(entry.value * lengths[entry.row] *
                                                        lengths[entry.column])));
  }
  if (!(unit > 0)) return std::nullopt;
  for (double& weight : weights) weight /= unit;
  double trace = 0;
  for (std::size_t row = 0; row < order; ++row)
    trace += constants[row] * lengths[row] * lengths[row];
  return UnitDiagonal{data,  std::move(nodes),   std::move(graph),     std::move(weights),    unit,
                      trace, std::move(lengths), std::move(constants), std::move(constraints)};
}

Solution UnitDiagonal::solution(const std::vector<double>& multipliers,
                                const std::vector<double>& by_node, bool dense) const {
  const std::size_t order = lengths.size();
  const std::size_t rank = by_node.size() / order;
  std::vector<double> rows(by_node.size());
  for (std::size_t at = 0; at < rows.size(); ++at)
    rows[at] = lengths[at / rank] * by_node[nodes[at / rank] * rank + at % rank];
  const auto moment = [&](std::size_t i, std::size_t j) {
    return std::inner_product(&rows[i * rank], &rows[i * rank] + rank, &rows[j * rank], 0.0);
  };
  Solution found{.variables = std::vector<double>(order), .blocks = {{order, false, {}, {}}}};
  double largest_cost = 0;
  for (std::size_t row = 0; row < order; ++row) {
    const SdpEntry& entry = constraints[row];
    const double cost = data.cost[entry.matrix - 1];
    const double variable =
        (constants[row] + unit * multipliers[nodes[row]] / (lengths[row] * lengths[row])) /
        entry.value;
    found.variables[entry.matrix - 1] = variable;
    found.objective += cost * variable;
    found.dual_residual += std::pow(entry.value * moment(row, row) - cost, 2);
    largest_cost = std::max(largest_cost, std::abs(cost));
  }
  for (const SdpEntry& entry : data.entries) {
    if (entry.matrix == 0)
      found.dual_objective +=
          (entry.row == entry.column ? 1 : 2) * entry.value * moment(entry.row, entry.column);
  }
  // X is sum x_i F_i - F_0 by definition, so the primal residual is 0.
  found.dual_residual = std::sqrt(found.dual_residual) / (1 + largest_cost);
  found.gap = std::abs(found.objective - found.dual_objective) /
              (1 + std::abs(found.objective) + std::abs(found.dual_objective));

  if (dense) {
    SolutionBlock& block = found.blocks[0];
    block.slack.resize(order * order);
    block.dual.resize(order * order);
    for (const SdpEntry& entry : data.entries) {
      double& value = block.slack[entry.row * order + entry.column];
      value += entry.value * (entry.matrix == 0 ? -1 : found.variables[entry.matrix - 1]);
      block.slack[entry.column * order + entry.row] = value;
    }
    const auto side = static_cast<int>(order);
    const auto width = static_cast<int>(rank);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, side, side, width, 1, rows.data(), width,
                rows.data(), width, 0, block.dual.data(), side);
  }
  change<AddedSolution>(found.reserved).factor = std::move(rows);
  return found;
}

}  // namespace nodeveil
