#include "solver/inverse_gram.hpp"

#include <lapacke.h>

#include <boost/pending/disjoint_sets.hpp>
#include <span>

#include "cpu/workers.hpp"

namespace nodeveil {
namespace {

constexpr double most_entries = 1.6e7;
constexpr double most_products = 4e9;
// Dependent columns make the matrix singular. The step is a correction, so this only damps it.
constexpr double ridge = 1e-10;

/// Columns in groups that no row joins.
struct ColumnGroups {
  ColumnGroups(const SparseMatrix& matrix, const SparseMatrix& quadratic)
      : leaders(matrix.columns), places(matrix.columns), members(matrix.columns) {
    boost::disjoint_sets_with_storage<> sets(matrix.columns);
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
      for (std::size_t at = matrix.row_starts[row] + 1; at < matrix.row_starts[row + 1]; ++at) {
        sets.union_set(matrix.indices[at - 1], matrix.indices[at]);
      }
    }
    quadratic.for_each(
        [&](std::size_t row, std::size_t column, double) { sets.union_set(row, column); });
    for (std::uint32_t column = 0; column < matrix.columns; ++column) {
      leaders[column] = sets.find_set(column);
      places[column] = members[leaders[column]].size();
      members[leaders[column]].push_back(column);
    }
  }
  [[nodiscard]] const std::vector<std::uint32_t>& with(std::size_t column) const {
    return members[leaders[column]];
  }

  std::vector<std::size_t> leaders;
  std::vector<std::size_t> places;  // Within the group.
  std::vector<std::vector<std::uint32_t>> members;
};

double square_of(std::size_t count) {
  return static_cast<double>(count) * static_cast<double>(count);
}

std::optional<InverseCost> affordable_cost(const SparseMatrix& matrix, const ColumnGroups& groups) {
  double entries = 0;
  double products = 0;
  for (const auto& group : groups.members) entries += square_of(group.size());
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    products += square_of(matrix.length(row));
  }
  if (entries > most_entries || products > most_products) return std::nullopt;
  return InverseCost{entries, products};
}

/// Inverts the lower triangle in place.
bool invert(std::vector<double>& block, std::size_t order) {
  for (std::size_t i = 0; i < order; ++i) {
    double& entry = block[i * (order + 1)];
    entry = entry > 0 ? entry * (1 + ridge) : 1;
  }
  const auto n = static_cast<lapack_int>(order);
  return n == 0 || (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, block.data(), n) == 0 &&
                    LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', n, block.data(), n) == 0);
}

}  // namespace

std::optional<InverseCost> inverse_gram_cost(const SparseMatrix& matrix,
                                             const SparseMatrix& quadratic) {
  return affordable_cost(matrix, ColumnGroups(matrix, quadratic));
}

std::shared_ptr<const SparseOperator> inverse_gram(const SparseMatrix& matrix,
                                                   const SparseMatrix& quadratic) {
  const ColumnGroups groups(matrix, quadratic);
  if (!affordable_cost(matrix, groups)) return nullptr;

  std::vector<std::vector<double>> blocks;
  for (const auto& group : groups.members) blocks.emplace_back(group.size() * group.size());
  const auto entry = [&](std::size_t a, std::size_t b) -> double& {
    const auto [low, high] = std::minmax(groups.places[a], groups.places[b]);
    return blocks[groups.leaders[a]][low * groups.with(a).size() + high];
  };
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    for (std::size_t a = matrix.row_starts[row]; a < matrix.row_starts[row + 1]; ++a) {
      for (std::size_t b = a; b < matrix.row_starts[row + 1]; ++b) {
        entry(matrix.indices[a], matrix.indices[b]) += matrix.values[a] * matrix.values[b];
      }
    }
  }
  quadratic.for_each([&](std::size_t row, std::size_t column, double value) {
    if (row <= column) entry(row, column) += value;
  });
  const SerialBlas serial_blas;
  for (std::size_t leader = 0; leader < blocks.size(); ++leader) {
    if (!invert(blocks[leader], groups.members[leader].size())) return nullptr;
  }

  SparseMatrix inverse{matrix.columns, {0}, {}, {}};
  for (std::size_t column = 0; column < matrix.columns; ++column) {
    for (const std::uint32_t other : groups.with(column)) {
      inverse.indices.push_back(other);
      inverse.values.push_back(entry(column, other));
    }
    inverse.row_starts.push_back(inverse.indices.size());
  }
  return std::make_shared<SparseOperator>(std::move(inverse));
}

}  // namespace nodeveil
