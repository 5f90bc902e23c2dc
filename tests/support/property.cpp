#include "support/property.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <sstream>

namespace nodeveil::test {

void check_property(int cases, const std::function<void()>& property) {
  rc::detail::TestParams parameters;
  parameters.seed = 20240611;
  parameters.maxSuccess = cases;
  const auto result =
      rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata{}, parameters);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << report.str();
}

int pick(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

void claim_at_most(double left, double right, const char* what) {
  if (left <= right) return;
  RC_FAIL(std::string(what) + ": " + std::to_string(left) + " > " + std::to_string(right));
}

}  // namespace nodeveil::test
