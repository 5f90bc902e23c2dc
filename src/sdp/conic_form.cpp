#include "sdp/conic_form.hpp"

#include <map>
#include <numbers>
#include <numeric>

#include "elementwise/sparse.hpp"
#include "nodeveil/error.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/memory.hpp"

namespace nodeveil {
namespace {

// The solver, its accelerator, two projectors, and the points that the host keeps.
constexpr double bytes_a_row = 8 * 72;

Vector product_of(const SparseMatrix& matrix, const Vector& input) {
  const SparseView view{matrix.row_starts.data(), matrix.indices.data(), matrix.values.data()};
  Vector product(matrix.rows());
  for (std::size_t row = 0; row < matrix.rows(); ++row)
    product.data()[row] = view.dot(row, input.data());
  return product;
}

double distinct_entries(const SdpData& data) {
  double rows = 0;
  for (const SdpBlock block : data.blocks)
    rows += block.diagonal ? block.order : block.order * (block.order + 1.0) / 2;
  return rows;
}

}  // namespace

// Beyond 2^28 rows, LAPACK's workspace sizes near 32 bits.
bool admm_fits(const SdpData& data) {
  return distinct_entries(data) <= std::min(memory_limit() / bytes_a_row, 0x1p28);
}

void require_admm_fits(const SdpData& data) {
  if (admm_fits(data)) return;
  const auto gigabytes = [](double bytes) {
    return std::to_string(std::llround(std::ceil(std::min(bytes / 1e9, 1e18))));
  };
  throw Refusal(ErrorKind::machine, "this problem needs " +
                                        gigabytes(bytes_a_row * distinct_entries(data)) +
                                        " GB of memory, and at most " +
                                        gigabytes(std::min(memory_limit(), bytes_a_row * 0x1p28)) +
                                        " GB can be used here");
}

ConicForm::ConicForm(const SdpData& data) : cost(as_vector(data.cost)), quadratic(data.quadratic) {
  require_admm_fits(data);
  lay_out(data);
  fill(data);
  if (rotated_rows.empty()) return;
  offset = rotated(offset);
  rotate_matrix();
}

void ConicForm::add_scalar_row() {
  parts.push_back({axes_of_rows.size()});
  axes_of_rows.emplace_back(axes, axes);
  ++axes;
}

void ConicForm::add_psd_block(std::uint32_t order) {
  parts.push_back({axes_of_rows.size(), packed_size(order)});
  cones.psd.push_back({order, Side::either});
  for (std::uint32_t j = 0; j < order; ++j) {
    for (std::uint32_t i = j; i < order; ++i) axes_of_rows.emplace_back(axes + i, axes + j);
  }
  axes += order;
}

void ConicForm::add_rotated_cone(std::size_t size) {
  parts.push_back({axes_of_rows.size(), size});
  cones.rotated.push_back(size);
  rotated_rows.push_back(axes_of_rows.size());
  axes_of_rows.emplace_back(axes, axes);
  axes_of_rows.emplace_back(axes + 1, axes + 1);
  axes_of_rows.insert(axes_of_rows.end(), size - 2, {axes + 1, axes});
  axes += 2;
}

/// In the order of `Cones`. A block of order 1, or a cone of one row, is a non-negative row.
void ConicForm::lay_out(const SdpData& data) {
  PlacedBlock* second_order = nullptr;
  blocks.reserve(data.blocks.size());
  for (const SdpBlock given : data.blocks) {
    PlacedBlock& block = blocks.emplace_back(PlacedBlock{given, axes_of_rows.size()});
    if (block.cone == VectorCone::second_order) {
      second_order = &block;
    } else if (block.diagonal || block.order == 1) {
      // Equalities are always a problem's first block.
      if (block.cone == VectorCone::zero) cones.zero = block.order;
      for (std::uint32_t row = 0; row < block.order; ++row) add_scalar_row();
    }
  }
  std::size_t spare_row = axes_of_rows.size();
  for (auto left = std::ranges::count(data.second_order, 1U); left > 0; --left) add_scalar_row();
  // The solver needs a row, so a problem with none gets 0 >= 0.
  if (blocks.empty()) add_scalar_row();
  cones.non_negative = axes_of_rows.size() - cones.zero;

  for (PlacedBlock& block : blocks) {
    if (block.diagonal || block.order == 1) continue;
    block.start = axes_of_rows.size();
    add_psd_block(block.order);
  }
  if (second_order == nullptr) return;
  for (const std::uint64_t size : data.second_order) {
    const std::size_t first = size == 1 ? spare_row++ : axes_of_rows.size();
    for (std::size_t row = first; row < first + size; ++row)
      second_order->rows.push_back(static_cast<std::uint32_t>(row));
    if (size > 1) add_rotated_cone(size);
  }
}

/// A row with an infinite constant loses its coefficients, and becomes 0 >= 0 or -1 >= 0.
void ConicForm::fill(const SdpData& data) {
  const auto row_of = [&](const SdpEntry& entry) {
    return blocks[entry.block].row_of(entry.row, entry.column);
  };
  const std::size_t rows = axes_of_rows.size();
  offset = Vector::Zero(static_cast<Eigen::Index>(rows));
  std::vector<std::uint32_t> part_of_row;
  for (std::uint32_t part = 0; part < parts.size(); ++part)
    part_of_row.insert(part_of_row.end(), parts[part].rows, part);
  std::vector<bool> is_infinite(rows);
  for (const SdpEntry& entry : data.entries) {
    if (entry.matrix != 0) continue;
    const std::size_t row = row_of(entry);
    is_infinite[row] = std::isinf(entry.value);
    const double value = is_infinite[row] ? (entry.value > 0 ? 1 : 0) : entry.value;
    if (value == 0) unbounded_rows.push_back(row);
    offset.data()[row] = -value * packing_weight(entry.row, entry.column);
    Part& part = parts[part_of_row[row]];
    part.constant = std::max(part.constant, std::abs(value));
    largest_constant = std::max(largest_constant, std::abs(value));
  }

  const auto counts = [&](const SdpEntry& entry, std::size_t row) {
    return entry.matrix > 0 && !is_infinite[row];
  };
  matrix.columns = data.cost.size();
  matrix.row_starts.resize(rows + 1);
  for (const SdpEntry& entry : data.entries) {
    const std::size_t row = row_of(entry);
    if (counts(entry, row)) ++matrix.row_starts[row];
  }
  std::partial_sum(matrix.row_starts.begin(), matrix.row_starts.end(), matrix.row_starts.begin());
  matrix.indices.resize(matrix.row_starts.back());
  matrix.values.resize(matrix.row_starts.back());
  for (auto entry = data.entries.rbegin(); entry != data.entries.rend(); ++entry) {
    const std::size_t row = row_of(*entry);
    if (!counts(*entry, row)) continue;
    Part& part = parts[part_of_row[row]];
    part.coefficient = std::max(part.coefficient, std::abs(entry->value));
    const std::size_t at = --matrix.row_starts[row];
    matrix.indices[at] = entry->matrix - 1;
    matrix.values[at] = entry->value * packing_weight(entry->row, entry->column);
  }
}

void ConicForm::rotate_matrix() {
  SparseMatrix result{matrix.columns, {0}, {}, {}};
  const auto put = [&](std::uint32_t column, double value) {
    if (value == 0) return;
    result.indices.push_back(column);
    result.values.push_back(value);
  };
  auto next = rotated_rows.begin();
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    if (next != rotated_rows.end() && row == *next + 2) ++next;
    if (next == rotated_rows.end() || row < *next) {
      for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at)
        put(matrix.indices[at], matrix.values[at]);
    } else {
      std::map<std::uint32_t, double> sums;
      for (std::size_t at = matrix.row_starts[*next]; at < matrix.row_starts[*next + 2]; ++at) {
        const bool is_subtracted = row > *next && at >= matrix.row_starts[row];
        sums[matrix.indices[at]] += is_subtracted ? -matrix.values[at] : matrix.values[at];
      }
      for (const auto& [column, sum] : sums) put(column, sum / std::numbers::sqrt2);
    }
    result.row_starts.push_back(result.indices.size());
  }
  matrix = std::move(result);
}

Vector ConicForm::rotated(Vector rows) const {
  for (const std::size_t row : rotated_rows) {
    double* const pair = rows.data() + row;
    std::tie(pair[0], pair[1]) = std::pair((pair[0] + pair[1]) / std::numbers::sqrt2,
                                           (pair[0] - pair[1]) / std::numbers::sqrt2);
  }
  return rows;
}

Vector ConicForm::times(const Vector& variables) const { return product_of(matrix, variables); }

Vector ConicForm::quadratic_times(const Vector& variables) const {
  return quadratic ? product_of(quadratic->by_row, variables) : Vector::Zero(cost.size());
}

const SparseMatrix& ConicForm::quadratic_matrix() const {
  static const SparseMatrix none;
  return quadratic ? quadratic->by_row : none;
}

Vector ConicForm::transpose_times(const Vector& rows) const {
  Vector product = Vector::Zero(cost.size());
  matrix.for_each([&](std::size_t row, std::uint32_t column, double value) {
    product[column] += value * rows.data()[row];
  });
  return product;
}

std::vector<SolutionBlock> ConicForm::blocks_of(const SdpPoint& point) const {
  const auto entries = [](const PlacedBlock& block, const Vector& rows) {
    const std::size_t order = block.order;
    std::vector<double> values(block.diagonal ? order : order * order);
    for (std::size_t at = 0; at < values.size(); ++at) {
      values[at] = block.diagonal
                       ? rows.data()[block.row_of(at, at)]
                       : unpacked(rows.data() + block.start, order, at % order, at / order);
    }
    return values;
  };
  Vector slack = rotated(point.slack);
  Vector dual = rotated(point.dual);
  for (const std::size_t row : unbounded_rows) {
    slack.data()[row] = HUGE_VAL;
    dual.data()[row] = 0;
  }
  std::vector<SolutionBlock> result;
  result.reserve(blocks.size());
  for (const PlacedBlock& block : blocks)
    result.push_back({block.order, block.diagonal, entries(block, slack), entries(block, dual)});
  return result;
}

}  // namespace nodeveil
