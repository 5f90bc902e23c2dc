#pragma once

#include <functional>
#include <random>

namespace nodeveil::test {

/// Checks a property on `cases` generated cases, from a fixed seed or that of RC_PARAMS. It draws
/// its inputs through `pick`, so that RapidCheck can shrink a failure, and states its claims
/// through `claim`.
void check_property(int cases, const std::function<void()>& property);

/// From `low` to `high`, both included.
int pick(int low, int high);
inline double pick_share() { return pick(0, 1000) / 1000.0; }
/// For bulk data, which is not worth shrinking.
inline std::mt19937 pick_generator() { return std::mt19937(pick(0, 1 << 30)); }

void claim_at_most(double left, double right, const char* what);

}  // namespace nodeveil::test
