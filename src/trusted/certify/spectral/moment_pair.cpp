#include "trusted/certify/spectral/moment_pair.hpp"

#include <algorithm>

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
}

}  // namespace nodeveil
