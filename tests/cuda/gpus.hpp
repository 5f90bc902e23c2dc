#pragma once

#include <gtest/gtest.h>

#include <cstdlib>

#include "cuda/stand_in/control.hpp"
#include "nodeveil/execution.hpp"

namespace nodeveil::test {

/// One stand-in GPU, unless the test plugs in others. Afterwards no rule may be broken, no memory
/// may be left, and no warning may be unread.
class Gpus : public testing::Test {
 protected:
  Gpus() {
    stand_in::plug_in({});
    cuda.device = Device::cuda;
    cuda.warning = [this](const std::string& text) { warnings.push_back(text); };
  }
  void TearDown() override {
    replace_gpus({.cards = 0});
    EXPECT_EQ(warnings, std::vector<std::string>{});
    set_switching_points("");
  }

  static void replace_gpus(const stand_in::Setup& setup) {
    EXPECT_EQ(stand_in::counts().broken_rules, std::vector<std::string>{});
    EXPECT_EQ(stand_in::counts().live_bytes, 0U);
    stand_in::plug_in(setup);
  }
  static void set_switching_points(const char* points) {
    setenv("NODEVEIL_CUDA", points, 1);  // NOLINT(concurrency-mt-unsafe)
  }
  void expect_warning(const std::string& cause) {
    ASSERT_EQ(warnings.size(), 1U) << cause;
    EXPECT_NE(warnings.front().find(cause), std::string::npos) << warnings.front();
    warnings.clear();
  }

  Execution cuda;
  std::vector<std::string> warnings;
};

/// The selftest projects blocks of the orders at which the methods switch.
inline constexpr const char* small_points = "batched_up_to=16,partial_from=40,filter_from=70";

/// Settings that give small blocks to each way of projecting.
inline constexpr const char* every_method[] = {"", "batched_up_to=0",
                                               "batched_up_to=0,partial_from=0,filter_from=0"};

}  // namespace nodeveil::test
