#include "nodeveil/generate.hpp"

#include <cmath>
#include <string>

#include "graph/attacks.hpp"
#include "graph/random_models.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

void validate(const GenerateOptions& options) {
  validate_node_count(options.nodes);
  if (!(options.degree >= 0 && options.degree <= static_cast<double>(options.nodes - 1))) {
    throw InputError("--degree must be from 0 to " + std::to_string(options.nodes - 1) +
                     ", one less than --nodes");
  }
  if (!(options.exponent > 2 && std::isfinite(options.exponent))) {
    throw InputError("--exponent must be a finite number above 2");
  }
  if (options.attack == Attack::none) {
    if (options.corruption != 0) throw InputError("--corruption needs an --attack");
  } else if (!(options.corruption > 0 && options.corruption < 0.5)) {
    throw InputError("--attack needs a --corruption above 0 and below 0.5");
  }
}

}  // namespace

Graph generate(const GenerateOptions& options) {
  validate(options);
  const auto nodes = static_cast<Node>(options.nodes);
  std::mt19937_64 random(options.seed);
  std::vector<Edge> edges = options.model == RandomModel::erdos_renyi
                                ? erdos_renyi_edges(nodes, options.degree, random)
                                : power_law_edges(nodes, options.degree, options.exponent, random);
  if (options.attack != Attack::none) {
    const auto forged = static_cast<Node>(std::lround(options.corruption * nodes));
    forge_nodes(edges, nodes, forged, options.attack, random);
  }
  return Graph::from_edges(nodes, edges);
}

}  // namespace nodeveil
