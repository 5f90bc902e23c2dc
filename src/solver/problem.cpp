#include "solver/problem.hpp"

#include <algorithm>

#include "solver/accelerator.hpp"

namespace nodeveil {

ProblemSize size_of(const Problem& problem) {
  const std::size_t rows = problem.cones.rows();
  const std::size_t columns = problem.cost.size();
  std::size_t bytes = 32 * rows + 48 * columns + 16 * problem.cones.scalar_rows();
  std::size_t largest = 0;
  for (const PsdBlock block : problem.cones.psd) {
    bytes += 16 * block.order * block.order;
    largest = std::max(largest, block.order);
  }
  const auto batched =
      static_cast<std::size_t>(std::ranges::count_if(problem.cones.psd, [](PsdBlock block) {
        return block.order <= SwitchingPoints{}.batched_up_to;
      }));
  bytes += std::min(batched * (std::size_t{300} << 10), most_batched_workspace);
  // 12 for the filter, and 32 allowed for the eigensolver, whose need is not documented.
  bytes += 44 * largest * largest;
  if (const auto* sparse = std::get_if<SparseAffine>(&problem.map)) {
    bytes += 25 * sparse->matrix->by_row.values.size() + 16 * rows + 8 * columns;
  } else {
    bytes += 10 * columns;
  }
  for (const std::size_t size : problem.cones.rotated) bytes += 12 * size + 24;
  if (problem.quadratic) bytes += 25 * problem.quadratic->by_row.values.size() + 32 * columns;
  if (problem.inverse_gram) {
    bytes += 25 * problem.inverse_gram->by_row.values.size() + 16 * columns +
             8 * Accelerator::vectors * rows;
  }
  return {rows, bytes + (std::size_t{1} << 20), largest > 0};
}

}  // namespace nodeveil
