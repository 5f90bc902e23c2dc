#pragma once

#include <cmath>
#include <cstddef>

#include "elementwise/packed.hpp"

// The polynomial filter's kernels, on full column-major matrices in single precision.

namespace nodeveil {

/// matrix = a packed block over its Frobenius norm. Run on each of the order^2 entries.
struct UnpackNormalised {
  std::size_t order;
  const double* squared_norm;
  const double* packed;
  float* matrix;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const double entry = unpacked(packed, order, at % order, at / order);
    matrix[at] = *squared_norm > 0 ? static_cast<float>(entry / sqrt(*squared_norm)) : 0;
  }
};

struct AddToDiagonal {
  std::size_t order;
  float value;
  float* matrix;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const { matrix[i * (order + 1)] += value; }
};

/// projected = (A + |A|) / 2, from |A| over A's norm. Run on each of the order^2 entries.
struct PackPositivePart {
  std::size_t order;
  const double* squared_norm;
  const float* absolute;
  const double* point;
  double* projected;
  NODEVEIL_PORTABLE void operator()(std::size_t at) const {
    const std::size_t i = at % order;
    const std::size_t j = at / order;
    if (i < j) return;
    const double mean = (static_cast<double>(absolute[at]) + absolute[i * order + j]) / 2;
    const std::size_t row = packed_index(order, i, j);
    projected[row] = (point[row] + packing_weight(i, j) * sqrt(*squared_norm) * mean) / 2;
  }
};

}  // namespace nodeveil
