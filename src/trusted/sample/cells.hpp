#pragma once

#include <vector>

#include "trusted/sample/scorer.hpp"
#include "trusted/sample/settings.hpp"

namespace nodeveil {

/// A run of one stratum's counts, and a lower bound on all their scores.
struct Cell {
  std::size_t stratum = 0;
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  double floor = 0;
};

/// Tiles the strata with cells. Privacy needs only that, and floors that come from the scorer.
/// For speed, cells are short where the weight is both large and uneven, and each of
/// the `rejected` candidates stands alone.
std::vector<Cell> tile_with_cells(const std::vector<Stratum>& strata, const Scorer& scorer,
                                  const SamplerSettings& settings,
                                  const std::vector<Candidate>& rejected);

double lowest_floor(const std::vector<Cell>& cells);

}  // namespace nodeveil
