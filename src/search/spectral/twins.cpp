#include "search/spectral/twins.hpp"

#include <algorithm>
#include <numeric>

#include "elementwise/krylov.hpp"

namespace nodeveil {
namespace {

// The first rank can spread fewer nodes by itself.
constexpr std::size_t least_twins = least_rank;

double slack_of(const std::vector<float>& row) {
  return std::max(0.0, row[0] - std::inner_product(row.begin(), row.end(), row.begin(), 0.0));
}

}  // namespace

std::vector<Clique> find_twins(const SparseGraph& graph, SpectralQuery query,
                               std::vector<NodeState>& states) {
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keyed;
  for (std::uint32_t node = 0; node + 1 < graph.starts.size(); ++node) {
    const std::uint64_t degree = graph.neighbours_of(node).size();
    const double excess = static_cast<double>(degree) - 2 * query.edges / graph.nodes;
    if (degree + 1 < least_twins || std::abs(excess) < query.tolerance / 2 ||
        states[node].hub_degree > 0)
      continue;
    // A collision would cost only time.
    std::uint64_t key = scrambled(node, 0);
    for (const std::uint32_t other : graph.neighbours_of(node)) key += scrambled(other, 0);
    keyed.emplace_back(key, node);
  }
  std::ranges::sort(keyed);
  std::vector<Clique> cliques;
  for (std::size_t start = 0, end = 0; start < keyed.size(); start = end) {
    Clique clique;
    for (; end < keyed.size() && keyed[end].first == keyed[start].first; ++end)
      clique.push_back(keyed[end].second);
    if (clique.size() >= least_twins) cliques.push_back(std::move(clique));
  }
  std::ranges::stable_sort(cliques, std::greater(), &Clique::size);
  cliques.resize(std::min<std::size_t>(cliques.size(), most_cliques));
  for (const Clique& clique : cliques) {
    for (const std::uint32_t node : clique) states[node].twins = static_cast<float>(clique.size());
  }
  return cliques;
}

double CliqueRows::slack(const float* rows) const {
  return slack_of(backend.fetch(rows + clique.front() * stride, width));
}

void CliqueRows::average(float* rows) const {
  std::vector<double> total(width);
  std::vector<float> row(width);
  for (const std::uint32_t node : clique) {
    backend.download(rows + node * stride, row);
    for (std::size_t at = 0; at < width; ++at) total[at] += row[at];
  }
  for (std::size_t at = 0; at < width; ++at)
    row[at] = static_cast<float>(total[at] / static_cast<double>(clique.size()));
  for (const std::uint32_t node : clique) backend.upload(row, rows + node * stride);
}

void CliqueRows::spread(float* rows) const {
  const std::vector<float> mean = backend.fetch(rows + clique.front() * stride, width);
  const auto slack = static_cast<float>(slack_of(mean));
  if (!(slack > 0)) return;
  for (std::size_t member = 0; member < clique.size(); ++member) {
    // Opposite directions come in pairs, so that the mean stays.
    const float* direction = generic_directions().data() + member / 2 % direction_count * most_rank;
    const float scale =
        (member % 2 == 0 ? 1.0F : -1.0F) *
        std::sqrt(slack / std::inner_product(direction, direction + width, direction, 0.0F));
    std::vector<float> row = mean;
    for (std::size_t at = 0; at < width; ++at) row[at] += scale * direction[at];
    backend.upload(row, rows + clique[member] * stride);
  }
}

void average_over(const std::vector<Clique>& cliques, std::vector<float>& values) {
  for (const Clique& clique : cliques) {
    double total = 0;
    for (const std::uint32_t node : clique) total += values[node];
    for (const std::uint32_t node : clique)
      values[node] = static_cast<float>(total / static_cast<double>(clique.size()));
  }
}

}  // namespace nodeveil
