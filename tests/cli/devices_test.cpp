#include "cli/tool.hpp"

namespace nodeveil::test {
namespace {

TEST_F(Tool, RunsWithoutTheCudaModuleAndNamesIt) {
  ASSERT_EQ(shell("cp -P \"$NODEVEIL\" \"${NODEVEIL%/*}\"/libnodeveil.so* ."), 0);
  const std::string alone = "./nodeveil ";
  EXPECT_EQ(shell(alone + "estimate path.txt --epsilon 1 --nodes 4"), 0) << err;
  EXPECT_EQ(shell(alone + "estimate missing --epsilon 1 --device cuda"), 2);
  EXPECT_NE(err.find("the CUDA module is missing"), std::string::npos) << err;
  EXPECT_EQ(shell("ldd nodeveil libnodeveil.so | grep -E 'libcu(da|blas|solver)'"), 1) << out;
}

TEST_F(Tool, LeavesTheCudaModuleUnloadedWhereThereIsNoDriver) {
  const std::string state = json("devices").at("cuda");
  if (state != "the NVIDIA driver is missing") GTEST_SKIP() << state;
  const auto loads_module = [&](const std::string& arguments) {
    shell("LD_DEBUG=files NODEVEIL_CUDA=auto_from=1,game_from=1 \"$NODEVEIL\" " + arguments);
    return err.find("libcublas") != std::string::npos;
  };
  EXPECT_TRUE(loads_module("devices"));
  for (const std::string solver : {"admm", "factors"}) {
    EXPECT_FALSE(loads_module(
        "estimate path.txt --epsilon 1 --nodes 4 --model erdos-renyi --solver " + solver));
    EXPECT_NE(out.find("edges"), std::string::npos) << err;
  }
}

TEST_F(Tool, AGpuPassesTheSelftest) {
  const std::string state = json("devices").at("cuda");
  if (state != "ready") {
    expect_refusal("selftest", state);
    expect_refusal("estimate missing --epsilon 1 --device cuda", state);
    GTEST_SKIP() << state;
  }
  EXPECT_EQ(run("selftest"), 0) << out;
}

#ifdef STAND_IN_FOLDER
TEST_F(Tool, ListsAndTestsStandInGpus) {
  const std::string tool = "LD_LIBRARY_PATH='" STAND_IN_FOLDER "' \"$NODEVEIL\" ";
  ASSERT_EQ(shell("STAND_IN_GPUS=2 " + tool + "devices --json"), 0) << err;
  EXPECT_EQ(nlohmann::json::parse(out).at("cards").size(), 2U);
  EXPECT_EQ(shell("NODEVEIL_CUDA=partial_from=300 STAND_IN_GPUS=1 " + tool + "selftest"), 0) << out;
  EXPECT_NE(out.find("partial eigensolver"), std::string::npos);
}
#endif

}  // namespace
}  // namespace nodeveil::test
