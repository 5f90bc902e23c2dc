#include "support/property.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>

namespace nodeveil::test {

void check_property(int cases, const std::function<void()>& property) {
  // RapidCheck reads its settings once, from RC_PARAMS. One that is already set wins.
  setenv("RC_PARAMS", "seed=20240611 max_success=20", 0);  // NOLINT(concurrency-mt-unsafe)
  for (int round = 0; 20 * round < cases; ++round) {
    // Each round starts from the seed again, so it passes over the draws of the rounds before it.
    const bool held = rc::check([&] {
      for (int draw = 0; draw < 41 * round; ++draw) *rc::gen::noShrink(rc::gen::arbitrary<bool>());
      property();
    });
    ASSERT_TRUE(held) << "RapidCheck printed the counter-example above";
  }
}

int pick(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

void claim_at_most(double left, double right, const char* what) {
  if (left <= right) return;
  RC_FAIL(std::string(what) + ": " + std::to_string(left) + " > " + std::to_string(right));
}

}  // namespace nodeveil::test
