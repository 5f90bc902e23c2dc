#pragma once

#include "trusted/portable.hpp"

namespace nodeveil {

// On the host, fmaxf and fminf are calls that spill every vector register. Like them, these give
// the second number if the first is NaN.
NODEVEIL_PORTABLE inline float larger(float one, float other) { return one > other ? one : other; }
NODEVEIL_PORTABLE inline float smaller(float one, float other) { return one < other ? one : other; }

}  // namespace nodeveil
