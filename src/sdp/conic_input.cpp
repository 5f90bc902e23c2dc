#include "sdp/conic_input.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "elementwise/packed.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

void require_numbers(std::span<const double> values, std::size_t count, const std::string& what) {
  if (values.size() != count)
    throw InputError("expected " + std::to_string(count) + " " + what + ", and got " +
                     std::to_string(values.size()));
  if (!std::ranges::all_of(values, [](double value) { return std::abs(value) <= largest_value; }))
    throw InputError("the " + what + " must be numbers of size at most 1e100");
}

/// Where each row of the cones lies.
class RowPlaces {
 public:
  explicit RowPlaces(const std::vector<SdpBlock>& blocks) : blocks_(blocks) {
    for (const SdpBlock block : blocks) {
      starts_.push_back(starts_.back() + (block.diagonal ? block.order : packed_size(block.order)));
      if (starts_.back() > std::size_t{1} << 62) throw InputError("the cones have too many rows");
    }
  }

  [[nodiscard]] std::size_t rows() const { return starts_.back(); }

  [[nodiscard]] SdpEntry entry(std::uint32_t matrix, std::size_t row, double value) const {
    const auto block =
        static_cast<std::uint32_t>(std::ranges::upper_bound(starts_, row) - starts_.begin() - 1);
    const std::size_t at = row - starts_[block];
    const std::uint32_t order = blocks_[block].order;
    if (blocks_[block].diagonal)
      return {matrix, block, static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(at),
              -value};
    std::uint32_t column = 0;
    for (std::uint32_t step = 1U << 30; step > 0; step /= 2) {
      if (column + step < order && packed_index(order, column + step, column + step) <= at)
        column += step;
    }
    const auto line = static_cast<std::uint32_t>(column + at - packed_index(order, column, column));
    return {matrix, block, line, column, -value / packing_weight(line, column)};
  }

 private:
  const std::vector<SdpBlock>& blocks_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace

SdpData conic_data(SparseColumns matrix, std::span<const double> constants,
                   std::span<const double> costs, const ConeSizes& cones) {
  SdpData data;
  const auto add_block = [&](std::uint64_t order, bool diagonal, bool equal) {
    if (order < 1 || order >= 1U << 31)
      throw InputError("a cone's size must be from 1 to 2^31 - 1");
    data.blocks.push_back({static_cast<std::uint32_t>(order), diagonal, equal});
  };
  if (cones.equalities > 0) add_block(cones.equalities, true, true);
  if (cones.non_negative > 0) add_block(cones.non_negative, true, false);
  for (const std::uint64_t order : cones.psd_orders) add_block(order, false, false);
  if (data.blocks.empty() || costs.empty())
    throw InputError("a problem needs at least one variable and one row");
  const auto& starts = matrix.starts;
  if (starts.size() != costs.size() + 1 || starts.front() != 0 ||
      starts.back() != matrix.rows.size() || !std::ranges::is_sorted(starts))
    throw InputError(
        "the matrix needs a column for each cost, with starts that rise from 0 to the number of "
        "entries");
  require_numbers(matrix.values, matrix.rows.size(), "entries of the matrix");

  const RowPlaces places(data.blocks);
  for (std::uint32_t column = 0; column < costs.size(); ++column) {
    std::map<std::uint32_t, double> sums;
    for (std::uint64_t at = starts[column]; at < starts[column + 1]; ++at)
      sums[matrix.rows[at]] += matrix.values[at];
    for (const auto& [row, value] : sums) {
      if (row >= places.rows())
        throw InputError("the matrix has more rows than the cones, which have " +
                         std::to_string(places.rows()));
      if (value != 0) data.entries.push_back(places.entry(column + 1, row, value));
    }
  }
  data.cost.resize(costs.size());
  replace_costs(data, costs);
  replace_constants(data, constants);
  return data;
}

void replace_costs(SdpData& data, std::span<const double> costs) {
  require_numbers(costs, data.cost.size(), "costs");
  data.cost.assign(costs.begin(), costs.end());
}

void replace_constants(SdpData& data, std::span<const double> constants) {
  const RowPlaces places(data.blocks);
  require_numbers(constants, places.rows(), "constants");
  std::erase_if(data.entries, [](const SdpEntry& entry) { return entry.matrix == 0; });
  for (std::size_t row = 0; row < constants.size(); ++row) {
    if (constants[row] != 0) data.entries.push_back(places.entry(0, row, constants[row]));
  }
}

}  // namespace nodeveil
