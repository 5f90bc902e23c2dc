#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "trusted/portable.hpp"

// One step of the Chebyshev test on a device: `ScaledOperator::multiply` as three kernels, with a
// thread for each number that is written. Long sums are cut into the same runs. So its bound on
// rounding holds in any order within a run and among the runs, and with or without fused products.

namespace nodeveil {

/// `ScaledOperator::Parts`, in a device's memory. A block of vectors has `lanes` numbers a node.
struct StepArrays {
  static constexpr std::size_t lanes = 8;

  std::size_t order = 0;
  std::size_t rank = 0;
  std::size_t run = 0;
  double density = 0;
  const std::uint64_t* starts = nullptr;
  const std::uint32_t* neighbours = nullptr;
  const double* signs = nullptr;
  const double* rows = nullptr;
  const double* joined = nullptr;
  const double* own = nullptr;
  double* run_sums = nullptr;  ///< `width()` for each run of nodes.
  double* totals = nullptr;    ///< The moments, and then the largest squared lengths so far.

  [[nodiscard]] NODEVEIL_PORTABLE std::size_t runs() const { return (order + run - 1) / run; }
  [[nodiscard]] NODEVEIL_PORTABLE std::size_t width() const { return (rank + 1) * lanes; }
};

/// By run, axis and lane: rows^T source. The axis after the last has the squared entries.
struct SumRuns {
  StepArrays arrays;
  const double* source;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    const std::size_t first = i / arrays.width() * arrays.run;
    const std::size_t axis = i % arrays.width() / StepArrays::lanes;
    double sum = 0;
    for (std::size_t node = first; node < first + arrays.run && node < arrays.order; ++node) {
      const double entry = source[node * StepArrays::lanes + i % StepArrays::lanes];
      sum += entry * (axis < arrays.rank ? arrays.rows[node * arrays.rank + axis] : entry);
    }
    arrays.run_sums[i] = sum;
  }
};

/// By axis and lane.
struct AddRuns {
  StepArrays arrays;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    double sum = 0;
    for (std::size_t run = 0; run < arrays.runs(); ++run)
      sum += arrays.run_sums[run * arrays.width() + i];
    const std::size_t axis = i / StepArrays::lanes;
    if (axis < arrays.rank) {
      arrays.totals[i] = -arrays.density * arrays.signs[axis] * sum;
    } else if (!(sum <= arrays.totals[i])) {
      arrays.totals[i] = sum < HUGE_VAL ? sum : HUGE_VAL;  // Not a number must not be forgotten.
    }
  }
};

/// By node and lane: next = scale T source + shift source - previous, which may be null.
struct StepRows {
  StepArrays arrays;
  double scale;
  double shift;
  const double* previous;
  const double* source;
  double* next;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    const std::size_t node = i / StepArrays::lanes;
    const std::size_t lane = i % StepArrays::lanes;
    double product = 0;
    const std::uint64_t end = arrays.starts[node + 1];
    for (std::uint64_t first = arrays.starts[node]; first < end; first += arrays.run) {
      double sum = 0;
      for (std::uint64_t entry = first; entry < first + arrays.run && entry < end; ++entry)
        sum += arrays.joined[entry] * source[arrays.neighbours[entry] * StepArrays::lanes + lane];
      product += sum;
    }
    for (std::size_t axis = 0; axis < arrays.rank; ++axis)
      product +=
          arrays.rows[node * arrays.rank + axis] * arrays.totals[axis * StepArrays::lanes + lane];
    product += arrays.density * arrays.own[node] * source[i];
    next[i] = scale * product + shift * source[i] - (previous != nullptr ? previous[i] : 0);
  }
};

}  // namespace nodeveil
