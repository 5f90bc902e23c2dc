#include "trusted/certify/spectral/moment_pair.hpp"

#include <algorithm>
#include <numeric>

#include "trusted/certify/bounded_sum.hpp"

namespace nodeveil {

// |f|^2 <= f_0 says that f lies within 1/2 of half the first axis. The radius that is used here is
// smaller, by more than all the rounding of a row.
MomentPair::MomentPair(Strategy strategy, std::size_t nodes)
    : rank_(strategy.rank), rows_(std::move(strategy.rows)) {
  if (rank_ == 0 || rank_ > rows_.size() || rows_.size() != rank_ * nodes) {
    rank_ = 1;
    rows_.assign(nodes, 1);
  }
  const double radius = 0.5 - static_cast<double>(rank_ + 8) * 0x1p-52;
  BoundedSum removed;
  for (std::size_t node = 0; node < nodes; ++node) {
    const std::span<double> row(rows_.data() + node * rank_, rank_);
    row[0] -= 0.5;
    double squared = 0;
    for (double& entry : row) {
      if (std::abs(entry) < 1e-30) entry = 0;  // Products of these would be slow.
      squared += entry * entry;
    }
    if (!(squared < 1e100)) {
      std::ranges::fill(row, 0);
      row[0] = squared = 1;
    }
    const double scale = radius / std::max(std::sqrt(squared), radius);
    for (double& entry : row) entry *= scale;
    row[0] += 0.5;
    removed.add(1 - row[0]);
  }
  most_removed_ = removed.high();
  added_rank_ = rank_;
  const std::size_t count = strategy.cliques.empty() ? 0 : std::ranges::max(strategy.cliques);
  if (strategy.cliques.size() == nodes && count > 0 && count <= most_cliques)
    add_clique_axes(strategy.cliques);
}

// Let 0 <= s_i <= f_i0 - |f_i|^2 on one clique. The Gram matrix now gets diag(s + u^2) - u u^T.
// 1. By Cauchy-Schwarz, that is PSD if the sum of u_i^2 / (s_i + u_i^2) is at most 1.
// 2. Let u_i^2 <= s_i^2 / S, with S >= sum s - min s. Each term is at most s_i / (S + s_i), and so
//    at most s_i / sum s.
// 3. S >= max s too, so u_i^2 <= s_i.
void MomentPair::add_clique_axes(const std::vector<std::uint8_t>& cliques) {
  const std::size_t count = std::ranges::max(cliques);
  const std::size_t width = rank_ + count;
  std::vector<double> wider(cliques.size() * width);
  for (std::size_t node = 0; node < cliques.size(); ++node)
    std::ranges::copy(row(node), &wider[node * width]);

  const auto slack_of = [&](std::size_t node) {
    const std::span<const double> own = row(node);
    const double squared = std::inner_product(own.begin(), own.end(), own.begin(), 0.0);
    return std::max(0.0, own[0] - squared - static_cast<double>(rank_ + 8) * 0x1p-52);
  };
  for (std::size_t clique = 1; clique <= count; ++clique) {
    BoundedSum total;
    double least = 1;
    double most = 1e-100;
    for (std::size_t node = 0; node < cliques.size(); ++node) {
      if (cliques[node] != clique) continue;
      total.add(slack_of(node));
      least = std::min(least, slack_of(node));
      most = std::max(most, slack_of(node));
    }
    total.add(-least);
    const double scale = rounded_down / std::sqrt(std::max(total.high(), most));
    for (std::size_t node = 0; node < cliques.size(); ++node) {
      if (cliques[node] == clique)
        wider[node * width + rank_ + clique - 1] = scale * slack_of(node);
    }
  }
  rows_ = std::move(wider);
  rank_ = width;
}

}  // namespace nodeveil
