#include "cuda/ptx/control.hpp"

#include "cpu/cpu_backend.hpp"
#include "cuda/gpus.hpp"
#include "cuda/same_brackets.hpp"
#include "device/cuda_loader.hpp"
#include "selftest/operation_checks.hpp"

namespace nodeveil::test {
namespace {

using Ptx = Gpus;

std::vector<double> run_on_gpu(const OperationCheck& check) {
  return check.run(cuda_module().open(0, check.points)->lease());
}

TEST_F(Ptx, EveryKernelRunsAndMatchesTheCpu) {
  EXPECT_EQ(list_devices().cards.at(0).problem, "");
  std::vector<OperationCheck> checks = operation_checks({0, 0, 0});
  std::ranges::move(factor_checks(), std::back_inserter(checks));
  for (const OperationCheck& check : checks) {
    // Whole solves have that tolerance. They are slow here, and launch no other kernel.
    const bool needs_its_size = check.name == "sparse map" || check.name == "sums in two stages" ||
                                check.name.starts_with("anderson");
    if ((check.size > 400 && !needs_its_size) || check.streams > 1 || check.tolerance == 1e-3)
      continue;
    EXPECT_LE(relative_error(run_on_gpu(check), check.run(make_cpu_backend(1))), check.tolerance)
        << check.name << ' ' << check.size;
  }
  EXPECT_EQ(ptx::idle_kernels(), std::vector<std::string>{});
}

TEST_F(Ptx, BracketsOverlapTheCpus) { expect_the_cpus_brackets(cuda); }

TEST_F(Ptx, TheHostCatchesAWrongStepOfTheTest) {
  const std::vector<OperationCheck> checks = factor_checks();
  const OperationCheck& test =
      *std::ranges::find(checks, "the certificate's test", &OperationCheck::name);
  ASSERT_GT(ptx::plant("AddRuns", "add.f64", "sub.f64"), 0);
  EXPECT_THROW(run_on_gpu(test), DeviceFault);
  ptx::plant("no kernel", " ", " ");
  EXPECT_NO_THROW(run_on_gpu(test));
}

TEST_F(Ptx, PlantedFaultsAreCaught) {
  const OperationCheck game = factor_checks().at(1);
  for (const auto& [kernel, from, to, fault] : std::vector<std::array<const char*, 4>>{
           {"VectorMoments", "ld.global.f64 ", "ld.global.f64 %unused, [%rd0+8]; ld.global.f64 ",
            "outside the card's allocations"},
           {"MultiplyNodes", "], %fd", "+8], %fd", "outside the card's allocations"},
           {"FollowTotals", "bar.sync", "// ", "race in shared memory"}}) {
    ASSERT_GT(ptx::plant(kernel, from, to), 0) << kernel;
    EXPECT_THROW(run_on_gpu(game), DeviceFault) << kernel;
    EXPECT_NE(stand_in::counts().broken_rules.at(0).find(fault), std::string::npos)
        << stand_in::counts().broken_rules[0];
    stand_in::plug_in({});
  }
  ptx::plant("no kernel", " ", " ");
  EXPECT_NO_THROW(run_on_gpu(game));
}

}  // namespace
}  // namespace nodeveil::test
