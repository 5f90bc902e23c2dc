#include <filesystem>

#include "cli/tool.hpp"

namespace nodeveil::test {
namespace {

TEST_F(Tool, InspectPrintsTheOptionsThatARereadNeeds) {
  const std::string file =
      scratch.write("log.csv", "Contacts\nboss;clerk;hours\nZo\xEB;b;1\nb;c;2\n");
  const nlohmann::json seen = json("inspect " + file);
  EXPECT_EQ(seen.at("encoding"), "windows-1252");
  EXPECT_EQ(seen.at("guessed"), true);
  const std::string options = seen.at("options");
  EXPECT_EQ(options,
            "--format csv --separator semicolon --columns 1,2 --header yes --skip 1 --quote double "
            "--comment prose --two-sided no --encoding windows-1252 --compression none");
  expect_refusal("estimate log.csv --epsilon 1 --nodes file", "--columns");
  EXPECT_EQ(json("estimate log.csv --epsilon 1 --nodes file " + options).at("nodes"), 3);
  expect_refusal("inspect missing --format dot", "--format takes");
}

TEST_F(Tool, TwoSidedIsAFlagOrAnAnswer) {
  std::ignore = scratch.write("likes.txt", "1 1\n1 2\n");
  EXPECT_EQ(json("inspect likes.txt --two-sided").at("edges"), 2);
  EXPECT_EQ(json("inspect --two-sided yes likes.txt").at("edges"), 2);
  EXPECT_EQ(json("inspect likes.txt --two-sided no").at("edges"), 1);
}

TEST_F(Tool, ALackOfMemoryIsNamedAndEndsTheRun) {
  ASSERT_EQ(run("generate --nodes 200 --degree 20 --seed 1 -o g.mtx"), 0);
  const std::string limited = "ulimit -v 500000; OMP_NUM_THREADS=2 timeout 60 \"$NODEVEIL\" ";
  const int status = shell(limited + "estimate g.mtx --epsilon 1 --model erdos-renyi");
  EXPECT_TRUE(status == 0 || (status == 3 && err.find("out of memory") != std::string::npos))
      << err;
  // A zstd frame that asks for a window of 1 GiB, and holds one row.
  std::ignore = scratch.write("g.zst", std::string("\x28\xB5\x2F\xFD\x00\xA0\x21\x00\x00"
                                                   "1 2\n",
                                                   13));
  EXPECT_EQ(json("inspect g.zst").at("edges"), 1);
  EXPECT_EQ(shell(limited + "inspect g.zst"), 3);
  EXPECT_NE(err.find("out of memory"), std::string::npos) << err;
}

TEST_F(Tool, SolvesAnSdpAndWritesItsSolution) {
  const std::string solve = "solve " TEST_DATA_DIR "/forms/small.dat-s --accuracy 1e-9";
  const nlohmann::json result = json(solve + " -o answer");
  EXPECT_EQ(result.at("status"), "optimal");
  EXPECT_NEAR(result.at("objective"), 3, 1e-7);
  const std::string answer = contents(scratch.path("answer"));
  EXPECT_NEAR(std::stod(answer), 2, 1e-7);
  EXPECT_NEAR(std::stod(answer.substr(answer.find("\n2 1 1 2 ") + 9)), -1, 1e-6);

  EXPECT_EQ(run(solve + " --json --time-limit 1e-9"), 3);
  EXPECT_EQ(nlohmann::json::parse(out).at("status"), "not_converged");
  expect_refusal("solve path.txt", "path.txt:1:");
  expect_refusal("solve missing --accuracy 0", "--accuracy");
}

TEST_F(Tool, ATimeLimitEndsEvenAStalledRead) {
  EXPECT_EQ(shell("mkfifo pipe; \"$NODEVEIL\" inspect pipe --time-limit 0.05"), 3);
  EXPECT_NE(err.find("--time-limit"), std::string::npos);
  EXPECT_EQ(out, "");
}

TEST_F(Tool, AFailedWriteIsReportedAndKeepsTheOldFile) {
  const std::string generate = "\"$NODEVEIL\" generate --nodes 20000 --degree 10 --seed 1 -o ";
  EXPECT_EQ(shell("ln -s path.txt link; ulimit -f 8; " + generate + "link"), 2);
  EXPECT_NE(err.find("link: cannot write"), std::string::npos);
  EXPECT_EQ(contents(path), "a b\nb c\nc d\nd c\n");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}), 4);

  EXPECT_EQ(shell(generate + "link && test -L link"), 0);
  EXPECT_EQ(json("inspect path.txt").at("nodes"), 20000);
  EXPECT_EQ(shell("\"$NODEVEIL\" inspect path.txt >/dev/full"), 2);
  EXPECT_NE(err.find("No space left"), std::string::npos);
  shell(generate + "- | true");
  EXPECT_NE(err.find("Broken pipe"), std::string::npos);
}

TEST_F(Tool, NoOutputOverwritesALedger) {
  ASSERT_EQ(run("ledger create L --budget 2 && ln -s L soft"), 0);
  const std::string before = contents(scratch.path("L"));
  std::ignore = scratch.write("r.csv", "id,group\na,x\nb,x\nc,y\nd,y\n");
  for (const char* writing :
       {"convert path.txt -o L", "convert path.txt -o soft", "convert path.txt -o - >>L",
        "convert path.txt -o e --groups r.csv --groups-out L",
        "generate --nodes 5 --degree 1 --seed 1 -o L"})
    expect_refusal(writing, "a ledger is never overwritten");
  EXPECT_EQ(contents(scratch.path("L")), before);
}

}  // namespace
}  // namespace nodeveil::test
