#include "sdp/conic_form.hpp"

#include <numeric>

#include "elementwise/sparse.hpp"
#include "nodeveil/error.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/memory.hpp"

namespace nodeveil {
namespace {

// The solver, its accelerator, two projectors, and the points that the host keeps.
constexpr double bytes_a_row = 8 * 72;

bool is_scalar(SdpBlock block) { return block.diagonal || block.order == 1; }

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

ConicForm::ConicForm(const SdpData& data) : blocks(data.blocks.size()), cost(as_vector(data.cost)) {
  require_admm_fits(data);
  for (const bool scalar : {true, false}) {
    for (std::size_t index = 0; index < blocks.size(); ++index) {
      const SdpBlock block = data.blocks[index];
      if (is_scalar(block) != scalar) continue;
      blocks[index] = {block, axes_of_rows.size()};
      for (std::uint32_t j = 0; j < block.order; ++j) {
        for (std::uint32_t i = j; i < (scalar ? j + 1 : block.order); ++i)
          axes_of_rows.emplace_back(axes + i, axes + j);
      }
      axes += block.order;
      if (scalar) {
        // Equalities are always a problem's first block.
        (block.equal ? cones.zero : cones.non_negative) += block.order;
        for (std::size_t row = blocks[index].start; row < axes_of_rows.size(); ++row)
          parts.push_back({row});
      } else {
        parts.push_back({blocks[index].start, packed_size(block.order)});
        cones.psd.push_back({block.order, Side::either});
      }
    }
  }

  const auto row_of = [&](const SdpEntry& entry) {
    return blocks[entry.block].row_of(entry.row, entry.column);
  };
  offset = Vector::Zero(static_cast<Eigen::Index>(axes_of_rows.size()));
  matrix.columns = data.cost.size();
  matrix.row_starts.resize(axes_of_rows.size() + 1);
  for (const SdpEntry& entry : data.entries)
    matrix.row_starts[row_of(entry)] += entry.matrix > 0 ? 1 : 0;
  std::partial_sum(matrix.row_starts.begin(), matrix.row_starts.end(), matrix.row_starts.begin());
  matrix.indices.resize(matrix.row_starts.back());
  matrix.values.resize(matrix.row_starts.back());
  for (auto entry = data.entries.rbegin(); entry != data.entries.rend(); ++entry) {
    const double value = entry->value * packing_weight(entry->row, entry->column);
    Part& part = *(std::ranges::upper_bound(parts, row_of(*entry), {}, &Part::start) - 1);
    double& largest = entry->matrix == 0 ? part.constant : part.coefficient;
    largest = std::max(largest, std::abs(entry->value));
    if (entry->matrix == 0) {
      offset[static_cast<Eigen::Index>(row_of(*entry))] = -value;
      largest_constant = std::max(largest_constant, std::abs(entry->value));
    } else {
      const std::size_t at = --matrix.row_starts[row_of(*entry)];
      matrix.indices[at] = entry->matrix - 1;
      matrix.values[at] = value;
    }
  }
}

Vector ConicForm::times(const Vector& variables) const {
  const SparseView view{matrix.row_starts.data(), matrix.indices.data(), matrix.values.data()};
  Vector product(offset.size());
  for (std::size_t row = 0; row < matrix.rows(); ++row)
    product.data()[row] = view.dot(row, variables.data());
  return product;
}

Vector ConicForm::transpose_times(const Vector& rows) const {
  Vector product = Vector::Zero(cost.size());
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at) {
      product[matrix.indices[at]] += matrix.values[at] * rows.data()[row];
    }
  }
  return product;
}

std::vector<SolutionBlock> ConicForm::blocks_of(const SdpPoint& point) const {
  const auto entries = [](const PlacedBlock& block, const Vector& rows) {
    const double* first = rows.data() + block.start;
    const std::size_t order = block.order;
    if (block.diagonal) return std::vector<double>(first, first + order);
    std::vector<double> full(order * order);
    for (std::size_t at = 0; at < full.size(); ++at)
      full[at] = unpacked(first, order, at % order, at / order);
    return full;
  };
  std::vector<SolutionBlock> result;
  result.reserve(blocks.size());
  for (const PlacedBlock& block : blocks) {
    result.push_back(
        {block.order, block.diagonal, entries(block, point.slack), entries(block, point.dual)});
  }
  return result;
}

}  // namespace nodeveil
