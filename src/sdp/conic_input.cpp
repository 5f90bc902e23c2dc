#include "sdp/conic_input.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "elementwise/packed.hpp"
#include "nodeveil/error.hpp"
#include "solver/gram_factor.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

// Mirror entries of P may differ by this share of the diagonal, as rounding leaves them.
constexpr double symmetry_tolerance = 1e-9;
// Entries of P below this share of its largest may be the rounding of a 0.
constexpr double rounding_share = 1e-14;

bool is_moderate(double value) { return std::abs(value) <= largest_value; }

void require_count(std::span<const double> values, std::size_t count, const std::string& what) {
  if (values.size() != count)
    throw InputError("expected " + std::to_string(count) + " " + what + ", and got " +
                     std::to_string(values.size()));
}

void require_numbers(std::span<const double> values, std::size_t count, const std::string& what) {
  require_count(values, count, what);
  if (!std::ranges::all_of(values, is_moderate))
    throw InputError("the " + what + " must be numbers of size at most 1e100");
}

/// The columns as rows, each sorted, with repeats added up and zeros left out.
SparseMatrix checked_columns(SparseColumns matrix, std::size_t rows, std::size_t columns,
                             const std::string& name, const std::string& owner) {
  const auto& starts = matrix.starts;
  if (starts.size() != columns + 1 || starts.front() != 0 || starts.back() != matrix.rows.size() ||
      !std::ranges::is_sorted(starts))
    throw InputError(
        name +
        " needs a column for each cost, with starts that rise from 0 to the number of entries");
  require_numbers(matrix.values, matrix.rows.size(), "entries of " + name);
  if (std::ranges::any_of(matrix.rows, [&](std::uint32_t row) { return row >= rows; }))
    throw InputError(name + " has more rows than " + owner + ", which have " +
                     std::to_string(rows));

  SparseMatrix result{rows, {0}, {}, {}};
  result.indices.reserve(matrix.rows.size());
  result.values.reserve(matrix.rows.size());
  std::vector<std::pair<std::uint32_t, double>> terms;
  for (std::size_t column = 0; column < columns; ++column) {
    terms.clear();
    for (std::uint64_t at = starts[column]; at < starts[column + 1]; ++at)
      terms.emplace_back(matrix.rows[at], matrix.values[at]);
    if (!std::ranges::is_sorted(terms)) std::ranges::sort(terms);
    double sum = 0;
    for (std::size_t at = 0; at < terms.size(); ++at) {
      sum += terms[at].second;
      if (sum == 0 || (at + 1 < terms.size() && terms[at + 1].first == terms[at].first)) continue;
      result.indices.push_back(terms[at].first);
      result.values.push_back(std::exchange(sum, 0));
    }
    result.row_starts.push_back(result.indices.size());
  }
  return result;
}

/// A variable that P does not curve must have a row and a column of zeros. This clears them of
/// rounding errors, such as a covariance has for a constant.
SparseMatrix without_rounded_zeros(SparseMatrix square) {
  const std::vector<double> diagonal = square.diagonal();
  const double rounding = rounding_share * std::ranges::max(diagonal);
  std::size_t kept = 0;
  for (std::size_t row = 0, at = 0; row < diagonal.size(); ++row) {
    for (; at < square.row_starts[row + 1]; ++at) {
      const bool is_flat = std::min(diagonal[row], diagonal[square.indices[at]]) <= 0;
      if (is_flat && std::abs(square.values[at]) <= rounding) continue;
      square.indices[kept] = square.indices[at];
      square.values[kept++] = square.values[at];
    }
    square.row_starts[row + 1] = kept;
  }
  square.indices.resize(kept);
  square.values.resize(kept);
  return square;
}

bool is_symmetric(const SparseOperator& square) {
  const std::vector<double> diagonal = square.by_row.diagonal();
  std::vector<double> differences(diagonal.size());
  for (std::size_t row = 0; row < diagonal.size(); ++row) {
    for (const SparseMatrix* side : {&square.by_row, &square.by_column}) {
      for (std::size_t at = side->row_starts[row]; at < side->row_starts[row + 1]; ++at)
        differences[side->indices[at]] = side->values[at] - differences[side->indices[at]];
    }
    for (const SparseMatrix* side : {&square.by_row, &square.by_column}) {
      for (std::size_t at = side->row_starts[row]; at < side->row_starts[row + 1]; ++at) {
        const std::uint32_t column = side->indices[at];
        if (std::abs(std::exchange(differences[column], 0)) >
            symmetry_tolerance * std::sqrt(std::abs(diagonal[row] * diagonal[column])))
          return false;
      }
    }
  }
  return true;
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
  const auto checked = [](std::uint64_t size) {
    if (size < 1 || size >= 1U << 31) throw InputError("a cone's size must be from 1 to 2^31 - 1");
    return static_cast<std::uint32_t>(size);
  };
  SdpData data;
  data.second_order = added<AddedConeSizes>(cones.reserved).second_order;
  std::uint64_t second_order = 0;
  for (const std::uint64_t size : data.second_order) second_order += checked(size);
  for (const auto& [rows, cone] : {std::pair(cones.equalities, VectorCone::zero),
                                   std::pair(cones.non_negative, VectorCone::non_negative),
                                   std::pair(second_order, VectorCone::second_order)}) {
    if (rows > 0) data.blocks.push_back({checked(rows), true, cone});
  }
  for (const std::uint64_t order : cones.psd_orders) data.blocks.push_back({checked(order)});
  if (costs.empty()) throw InputError("a problem needs at least one variable");

  const RowPlaces places(data.blocks);
  const SparseMatrix columns =
      checked_columns(matrix, places.rows(), costs.size(), "the matrix", "the cones");
  data.entries.reserve(columns.values.size() + constants.size());
  columns.for_each([&](std::size_t column, std::size_t row, double value) {
    data.entries.push_back(places.entry(static_cast<std::uint32_t>(column + 1), row, value));
  });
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
  require_count(constants, places.rows(), "constants");
  std::vector<SdpEntry> entries;
  for (std::size_t row = 0; row < constants.size(); ++row) {
    if (constants[row] == 0) continue;
    const SdpBlock block =
        data.blocks[entries.emplace_back(places.entry(0, row, constants[row])).block];
    const bool is_bound = block.diagonal && block.cone == VectorCone::non_negative;
    if (!is_moderate(constants[row]) && !(is_bound && std::isinf(constants[row])))
      throw InputError(
          "the constants must be numbers of size at most 1e100, or infinite in a non-negative row, "
          "and that of row " +
          std::to_string(row) + " is not");
  }
  std::erase_if(data.entries, [](const SdpEntry& entry) { return entry.matrix == 0; });
  data.entries.insert(data.entries.end(), entries.begin(), entries.end());
}

void replace_quadratic(SdpData& data, SparseColumns matrix) {
  const std::size_t order = data.cost.size();
  const auto quadratic = std::make_shared<SparseOperator>(without_rounded_zeros(
      checked_columns(matrix, order, order, "the quadratic term", "the costs")));
  if (!is_symmetric(*quadratic))
    throw InputError("the quadratic term must be symmetric, with both triangles given");
  if (!is_semidefinite(quadratic->by_row))
    throw InputError(
        "the quadratic term must be positive semidefinite to about 8 digits, or the problem is not "
        "convex");
  data.quadratic = quadratic->by_row.values.empty() ? nullptr : quadratic;
}

std::vector<std::uint32_t> infinite_rows(const SdpData& data) {
  std::vector<std::uint32_t> rows;
  for (const SdpEntry& entry : data.entries) {
    if (std::isinf(entry.value)) rows.push_back(entry.row);
  }
  return rows;
}

}  // namespace nodeveil
