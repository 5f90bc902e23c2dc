#pragma once

#include <cfloat>
#include <limits>

// The bounds on rounding need IEEE arithmetic in the order written, and repairs must see NaN.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error \
    "nodeveil's certificates are unsound under fast math: remove -ffast-math, -Ofast and their parts"
#endif

static_assert(std::numeric_limits<double>::is_iec559 && FLT_EVAL_METHOD == 0,
              "nodeveil's certificates need IEEE doubles with no excess precision");
