#include "nodeveil/generate.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "generate/attacks.hpp"
#include "generate/random_models.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {
namespace {

void validate(const GenerateOptions& options) {
  validate_node_count(options.nodes);
  if (!(options.degree >= 0 && options.degree <= static_cast<double>(options.nodes - 1))) {
    throw OptionError(flag("degree") + " must be from 0 to " + std::to_string(options.nodes - 1) +
                      ", one less than " + flag("nodes"));
  }
  if (!(options.exponent > 2 && std::isfinite(options.exponent))) {
    throw OptionError(flag("exponent") + " must be a finite number above 2");
  }
  validate_attack(options);
}

std::vector<Edge> planted_blocks(const GenerateOptions& options, std::mt19937_64& random) {
  if (options.blocks < 1 || options.blocks > options.nodes) {
    throw OptionError(flag("blocks") + " must be from 1 to " + flag("nodes"));
  }
  if (!(options.ratio > 0 && std::isfinite(options.ratio))) {
    throw OptionError(flag("ratio") + " must be a finite number above 0");
  }
  const auto nodes = static_cast<Node>(options.nodes);
  const auto blocks = static_cast<Node>(options.blocks);
  const double density = options.degree / std::max<Node>(nodes - 1, 1);
  const double across = density / (1 + (options.ratio - 1) * share_within_blocks(nodes, blocks));
  if (std::max(across, across * options.ratio) > 1) {
    throw OptionError(flag("degree") + " is too high for this " + flag("ratio") +
                      ": an edge's probability would exceed 1");
  }
  return block_edges(
      nodes, blocks, [&](Node a, Node b) { return a == b ? across * options.ratio : across; },
      random);
}

std::vector<Edge> given_blocks(const GenerateOptions& options, std::mt19937_64& random) {
  const auto& matrix = options.probabilities;
  if (matrix.empty() || matrix.size() > options.nodes) {
    throw OptionError("the probability matrix must have from 1 to " + flag("nodes") + " rows");
  }
  for (std::size_t a = 0; a < matrix.size(); ++a) {
    const std::string row = "row " + std::to_string(a + 1) + " of the probability matrix ";
    if (matrix[a].size() != matrix.size()) throw InputError(row + "does not make it square");
    for (std::size_t b = 0; b <= a; ++b) {
      if (!(matrix[a][b] >= 0 && matrix[a][b] <= 1)) throw InputError(row + "is outside 0 to 1");
      if (matrix[a][b] != matrix[b][a]) throw InputError(row + "differs from its column");
    }
  }
  return block_edges(
      static_cast<Node>(options.nodes), static_cast<Node>(matrix.size()),
      [&](Node a, Node b) { return matrix[a][b]; }, random);
}

std::vector<Edge> honest_edges(const GenerateOptions& options, std::mt19937_64& random) {
  const auto nodes = static_cast<Node>(options.nodes);
  switch (options.model) {
    case RandomModel::power_law:
      return power_law_edges(nodes, options.degree, options.exponent, random);
    case RandomModel::blocks:
      return planted_blocks(options, random);
    case RandomModel::matrix:
      return given_blocks(options, random);
    case RandomModel::erdos_renyi:
      break;
  }
  return erdos_renyi_edges(nodes, options.degree, random);
}

}  // namespace

Graph generate(const GenerateOptions& options) {
  validate(options);
  std::mt19937_64 random(options.seed);
  std::vector<Edge> edges = honest_edges(options, random);
  if (options.attack != Attack::none) forge_nodes(edges, options, random);
  return Graph::from_edges(options.nodes, edges);
}

}  // namespace nodeveil
