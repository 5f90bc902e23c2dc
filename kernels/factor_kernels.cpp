#include "factor_kernels.hpp"

#include <random>
#include <vector>

namespace nodeveil {

std::span<const float> generic_directions() {
  static const std::vector<float> directions = [] {
    std::minstd_rand random;  // Any generic directions will do.
    std::vector<float> entries(std::size_t{direction_count} * most_rank);
    for (std::size_t at = 0; at < entries.size(); ++at)
      entries[at] = at % most_rank == 0 ? 0 : static_cast<float>(random()) * 0x1p-30F - 1;
    return entries;
  }();
  return directions;
}

}  // namespace nodeveil
