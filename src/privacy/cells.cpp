#include "privacy/cells.hpp"

#include <algorithm>
#include <cmath>

namespace nodeveil {
namespace {

// A cell is halved while it may overstate its weight by this share of the total.
constexpr double tolerated_waste = 0.01;

class Tiling {
 public:
  Tiling(const std::vector<Rung>& rungs, const Scorer& scorer) : rungs_(rungs), scorer_(scorer) {
    for (std::size_t rung = 0; rung < rungs.size(); ++rung) {
      cells_.push_back(make(rung, rungs[rung].first, rungs[rung].last));
    }
  }

  void isolate(Candidate candidate) {
    for (const std::uint64_t start : {candidate.count, candidate.count + 1}) {
      const auto holder = std::find_if(cells_.begin(), cells_.end(), [&](const Cell& cell) {
        return cell.rung == candidate.rung && cell.first < start && start <= cell.last;
      });
      if (holder != cells_.end()) split(static_cast<std::size_t>(holder - cells_.begin()), start);
    }
  }

  /// Returns whether any cell was halved.
  bool halve_wasteful(double rate) {
    const double base = lowest_floor(cells_);
    std::vector<double> weights;
    double total = 0;
    for (const Cell& cell : cells_) {
      total += weights.emplace_back(rungs_[cell.rung].prior *
                                    static_cast<double>(cell.last - cell.first + 1) *
                                    std::exp(-rate * (cell.floor - base)));
    }
    for (std::size_t index = 0; index < weights.size(); ++index) {
      const Cell cell = cells_[index];
      if (cell.first == cell.last || weights[index] <= tolerated_waste * total) continue;
      const std::uint64_t middle = cell.first + (cell.last - cell.first + 1) / 2;
      double peak = cell.floor;
      for (const std::uint64_t count : {cell.first, middle, cell.last}) {
        peak = std::max(peak, scorer_.floor(cell.rung, count, count));
      }
      const double waste = -weights[index] * std::expm1(-rate * (peak - cell.floor));
      if (waste > tolerated_waste * total) split(index, middle);
    }
    return cells_.size() > weights.size();
  }

  std::vector<Cell> cells() && { return std::move(cells_); }

 private:
  [[nodiscard]] Cell make(std::size_t rung, std::uint64_t first, std::uint64_t last) const {
    return {rung, first, last, scorer_.floor(rung, first, last)};
  }

  /// Needs first < start <= last, so that both parts have a count.
  void split(std::size_t index, std::uint64_t start) {
    const Cell whole = cells_[index];
    cells_[index] = make(whole.rung, whole.first, start - 1);
    cells_.push_back(make(whole.rung, start, whole.last));
  }

  const std::vector<Rung>& rungs_;
  const Scorer& scorer_;
  std::vector<Cell> cells_;
};

}  // namespace

std::vector<Cell> tile_with_cells(const std::vector<Rung>& rungs, const Scorer& scorer, double rate,
                                  const std::vector<Candidate>& rejected) {
  Tiling tiling(rungs, scorer);
  for (const Candidate candidate : rejected) tiling.isolate(candidate);
  while (tiling.halve_wasteful(rate)) {
  }
  return std::move(tiling).cells();
}

double lowest_floor(const std::vector<Cell>& cells) {
  double lowest = cells.front().floor;
  for (const Cell& cell : cells) lowest = std::min(lowest, cell.floor);
  return lowest;
}

}  // namespace nodeveil
