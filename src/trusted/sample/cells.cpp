#include "trusted/sample/cells.hpp"

#include <algorithm>
#include <cmath>

namespace nodeveil {
namespace {

// A cell is halved while it may overstate its weight by this share of the total. With no node count
// there are 220 strata, and their waste adds up.
constexpr double tolerated_waste = 0.002;

/// A cell of many orders of magnitude is halved by its logarithm, as its weight is at the low end.
std::uint64_t middle_of(const Cell& cell) {
  constexpr std::uint64_t wide_ratio = 64;
  if (cell.last / wide_ratio <= cell.first + 1)
    return cell.first + (cell.last - cell.first + 1) / 2;
  return static_cast<std::uint64_t>(
      std::sqrt(static_cast<double>(cell.first + 1) * static_cast<double>(cell.last)));
}

class Tiling {
 public:
  Tiling(const std::vector<Stratum>& strata, const Scorer& scorer)
      : strata_(strata), scorer_(scorer) {
    for (std::size_t stratum = 0; stratum < strata.size(); ++stratum) {
      cells_.push_back(make(stratum, strata[stratum].first, strata[stratum].last));
    }
  }

  void isolate(Candidate candidate) {
    for (const std::uint64_t start : {candidate.count, candidate.count + 1}) {
      const auto holder = std::find_if(cells_.begin(), cells_.end(), [&](const Cell& cell) {
        return cell.stratum == candidate.stratum && cell.first < start && start <= cell.last;
      });
      if (holder != cells_.end()) split(static_cast<std::size_t>(holder - cells_.begin()), start);
    }
  }

  /// Returns whether any cell was halved.
  bool halve_wasteful(const SamplerSettings& settings) {
    const double rate = settings.rate().get_d();
    const auto drop = [&](double from, double to) {
      return rate * (settings.tight.rough_level(to) - settings.tight.rough_level(from));
    };
    const double base = lowest_floor(cells_);
    std::vector<double> weights;
    double total = 0;
    for (const Cell& cell : cells_) {
      total += weights.emplace_back(strata_[cell.stratum].prior *
                                    static_cast<double>(cell.last - cell.first + 1) *
                                    std::exp(-drop(base, cell.floor)));
    }
    for (std::size_t index = 0; index < weights.size(); ++index) {
      const Cell cell = cells_[index];
      if (cell.first == cell.last || weights[index] <= tolerated_waste * total) continue;
      const std::uint64_t middle = middle_of(cell);
      double peak = cell.floor;
      for (const std::uint64_t count : {cell.first, middle, cell.last}) {
        peak = std::max(peak, scorer_.floor(cell.stratum, count, count).value());
      }
      const double waste = -weights[index] * std::expm1(-drop(cell.floor, peak));
      if (waste > tolerated_waste * total) split(index, middle);
    }
    return cells_.size() > weights.size();
  }

  std::vector<Cell> cells() && { return std::move(cells_); }

 private:
  [[nodiscard]] Cell make(std::size_t stratum, std::uint64_t first, std::uint64_t last) const {
    return {stratum, first, last, scorer_.floor(stratum, first, last).value()};
  }

  /// Needs first < start <= last, so that both parts have a count.
  void split(std::size_t index, std::uint64_t start) {
    const Cell whole = cells_[index];
    cells_[index] = make(whole.stratum, whole.first, start - 1);
    cells_.push_back(make(whole.stratum, start, whole.last));
  }

  const std::vector<Stratum>& strata_;
  const Scorer& scorer_;
  std::vector<Cell> cells_;
};

}  // namespace

std::vector<Cell> tile_with_cells(const std::vector<Stratum>& strata, const Scorer& scorer,
                                  const SamplerSettings& settings,
                                  const std::vector<Candidate>& rejected) {
  Tiling tiling(strata, scorer);
  for (const Candidate candidate : rejected) tiling.isolate(candidate);
  while (tiling.halve_wasteful(settings)) {
  }
  return std::move(tiling).cells();
}

double lowest_floor(const std::vector<Cell>& cells) {
  double lowest = cells.front().floor;
  for (const Cell& cell : cells) lowest = std::min(lowest, cell.floor);
  return lowest;
}

}  // namespace nodeveil
