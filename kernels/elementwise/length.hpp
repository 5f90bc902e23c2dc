#pragma once

#include <cstddef>

#include "elementwise/portable.hpp"

namespace nodeveil {

/// A quotient of two scalars that stay in the back end's memory. It is 0 once the descent is done.
struct Quotient {
  const double* numerator;
  const double* denominator;
  NODEVEIL_PORTABLE double operator()() const {
    return *denominator > 1e-280 ? *numerator / *denominator : 0;
  }
};

template <class Kernel>
concept HasLength = requires(const Kernel kernel) {
  kernel.length();
};

template <class Kernel>
struct AtLength {
  Kernel kernel;
  double step;
  NODEVEIL_PORTABLE auto operator()(std::size_t i) const { return kernel(i, step); }
};

/// A function of the index alone. A kernel's `length`, if it has one, is read here, once.
template <class Kernel>
NODEVEIL_PORTABLE auto bind_length(const Kernel& kernel) {
  if constexpr (HasLength<Kernel>) {
    return AtLength<Kernel>{kernel, kernel.length()};
  } else {
    return kernel;
  }
}

}  // namespace nodeveil
