#include "cli/tool.hpp"

namespace nodeveil::test {
namespace {

TEST_F(Tool, AReleaseHoldsOnlyTheDrawAndPublicValues) {
  const nlohmann::json release = json("estimate path.txt --epsilon 2 --nodes 10");
  const double edges = release.at("edges");
  const nlohmann::json expected{{"edges", edges},
                                {"interval",
                                 {{"low", release["interval"]["low"]},
                                  {"high", release["interval"]["high"]},
                                  {"confidence", 0.9}}},
                                {"average_degree", edges / 5},
                                {"density", edges / 5 / 9},
                                {"cap", release.at("cap")},
                                {"fit", nullptr},
                                {"nodes", 10},
                                {"epsilon", 2},
                                {"model", "any"},
                                {"private", true}};
  EXPECT_EQ(release, expected);
  EXPECT_EQ(json("estimate path.txt --epsilon 2 --nodes file --model erdos-renyi").at("nodes"), 4);
}

TEST_F(Tool, ASeededReleaseSaysThatItIsNotPrivate) {
  const std::string arguments = "estimate path.txt --epsilon 1 --nodes 4 --insecure-seed 0";
  EXPECT_EQ(json(arguments).at("private"), false);
  EXPECT_EQ(run(arguments + " --quiet"), 0);
  EXPECT_NE(out.find("NOT PRIVATE"), std::string::npos);
}

TEST_F(Tool, ReadsStandardInputPlainGzippedOrEmpty) {
  for (const std::string feed : {"cat", "gzip -c"}) {
    ASSERT_EQ(shell(feed + " path.txt | \"$NODEVEIL\" inspect - --json"), 0);
    const nlohmann::json seen = nlohmann::json::parse(out);
    EXPECT_EQ(seen.at("nodes"), 4);
    EXPECT_EQ(seen.at("edges"), 3);
    EXPECT_EQ(seen.at("max_degree"), 2);
    EXPECT_EQ(seen.at("dropped_reversed"), 1);
  }
  EXPECT_EQ(json("estimate - --epsilon 1 --nodes 5").at("nodes"), 5);
  expect_refusal("inspect -", "standard input: is empty");
}

TEST_F(Tool, GeneratesAGraphThatDeclaresItsNodes) {
  const nlohmann::json made = json(
      "generate --nodes 60 --degree 4 --seed 1 -o g --model power-law --attack cut-off "
      "--corruption 0.1");
  EXPECT_EQ(json("inspect g").at("edges"), made.at("edges"));
  EXPECT_EQ(json("estimate g --epsilon 1").at("nodes"), 60);
}

TEST_F(Tool, ScoresBothPrograms) {
  const nlohmann::json scores = json("score --edges 7,3 path.txt --cap 2 --gap 0.01").at("scores");
  EXPECT_NEAR(scores.at(0).at("lower"), 2, 0.01);
  EXPECT_NEAR(scores.at(1).at("upper"), 0, 0.01);
  EXPECT_EQ(json("score path.txt --tolerance 5 --degree 1,2,3").at("scores").size(), 3U);
  EXPECT_EQ(run("score path.txt --tolerance 5 --degree 1 --time-limit 1e-9"), 3);
  EXPECT_EQ(out, "");
}

TEST_F(Tool, ChecksOptionsBeforeItOpensTheFile) {
  for (const std::string epsilon : {"0", "-1", "nan", "inf", "1e999", "x", "''"}) {
    expect_refusal("estimate missing --nodes 4 --epsilon " + epsilon, "--epsilon");
  }
  const std::string estimate = "estimate missing --epsilon 1 ";
  for (const char* nodes : {"-4", "4.5", "many"}) {
    expect_refusal(estimate + "--nodes " + nodes, "--nodes");
  }
  expect_refusal(estimate + "--nodes 0", "node count");
  expect_refusal(estimate + "--time-limit 5", "depends on the graph");
  expect_refusal(estimate + "--model other", "--model");
  expect_refusal(estimate + "--threads -1", "--threads");
  expect_refusal(estimate + "--solver quick", "admm|auto|factors");
  expect_refusal(estimate + "--nodes 2000000000 --model erdos-renyi", "GB of memory");
  EXPECT_NE(err.find("--model any"), std::string::npos);
  expect_refusal("score missing", "--cap");
  expect_refusal("score missing --cap 0 --edges 1", "--cap");
  expect_refusal("score missing --cap 2 --edges -1", "--edges");
  expect_refusal("score missing --cap 2 --edges 1 --discount 1", "--discount");
  expect_refusal("score missing --cap 2 --edges 1 --gap 0", "--gap");
  expect_refusal("score missing --cap 2 --edges 1 --tolerance 2 --degree 1", "excludes");
  expect_refusal("generate --nodes 5 --degree 5 --seed 1 -o g", "--degree");
  expect_refusal("generate --nodes 5 --degree 2 --seed 1 -o g --attack hubs", "--corruption");
  expect_refusal(estimate, "missing: cannot open");
}

TEST_F(Tool, ChecksThatModelOptionsGoTogether) {
  const std::string estimate = "estimate missing --epsilon 1 ";
  expect_refusal(estimate + "--model inhomogeneous", "--spread of at least 1");
  expect_refusal(estimate + "--model inhomogeneous --spread 0.9", "at least 1");
  expect_refusal(estimate + "--model erdos-renyi --spread 2", "--model inhomogeneous");
  expect_refusal(estimate + "--model erdos-renyi --corruption 0.5", "below 0.5");
  expect_refusal(estimate + "--model erdos-renyi --corruption 0", "above 0");
  expect_refusal(estimate + "--model erdos-renyi --constants paper", "--corruption");
  for (const char* option : {"--corruption 0.1", "--algorithm coarse", "--constants paper"}) {
    expect_refusal(estimate + option, "needs --model");
  }
  expect_refusal("robust missing --model any --corruption 0.1", "needs --model");
  expect_refusal("robust missing --model erdos-renyi --corruption nan", "below 0.5");
  expect_refusal("plan --nodes 10 --degree 2", "--epsilon");
  expect_refusal("plan --nodes 10 --degree 2 --epsilon 1 --confidence 1", "below 1");
  expect_refusal("score missing --literal D --sigma 2 --degree 1", "--coarse-degree");
  expect_refusal("score missing --literal C --sigma 2 --degree 1 --level 5", "even");
  expect_refusal("score path.txt --nodes 10 --literal C --sigma 2 --degree 1 --level 8", "rows");
  expect_refusal("generate --nodes 5 --degree 2 --seed 1 -o g --ratio 2", "--model blocks");
}

TEST_F(Tool, TwoStagesShowTheirSplitAndThePapersConstantsWarn) {
  const std::string arguments =
      "estimate path.txt --nodes 9 --epsilon 2 --model erdos-renyi --algorithm two-stage";
  const nlohmann::json release = json(arguments);
  EXPECT_EQ(release.at("coarse_epsilon"), 0.5);
  EXPECT_EQ(release.at("fine_epsilon"), 1.5);
  EXPECT_EQ(run(arguments + " --constants paper --corruption 0.1"), 0);
  EXPECT_NE(err.find("outside the paper's accuracy theorems"), std::string::npos);
}

TEST_F(Tool, RobustNamesItsSuspectsAndIsMarkedNotPrivate) {
  std::string rows = "source,target\n";
  for (int node = 0; node < 40; ++node) {
    rows += "Jos\xE9 \x1B[2JK," + std::to_string(node) + "\n" + std::to_string(node) + "," +
            std::to_string((node + 1) % 40) + "\n";
  }
  const std::string arguments = "robust " + scratch.write("wheel.csv", rows) +
                                " --model inhomogeneous --spread 1 --corruption 0.01";
  const nlohmann::json result = json(arguments);
  ASSERT_EQ(result.at("suspects").size(), 1U);
  EXPECT_EQ(result.at("suspects").at(0).at("name"), "Jos\u00E9 \x1B[2JK");
  EXPECT_NEAR(result.at("density"), 2.0 / 39, 1e-12);
  EXPECT_EQ(result.at("private"), false);
  EXPECT_EQ(run(arguments), 0);
  EXPECT_NE(out.find("Jos\u00E9 \\u001b[2JK"), std::string::npos);
  EXPECT_NE(out.find("more than twice --corruption"), std::string::npos);
  EXPECT_NE(out.find("NOT PRIVATE"), std::string::npos);
}

TEST_F(Tool, PlansWithoutAFile) {
  const nlohmann::json result =
      json("plan --nodes 5000 --degree 12 --epsilon 1 --target-error 0.01");
  EXPECT_LT(result.at("error"), result.at("laplace_error"));
  EXPECT_EQ(result.at("lower_bounds").size(), 3U);
  EXPECT_GT(result.at("epsilon_needed"), 0);
}

TEST_F(Tool, AReleaseRestsOnNoGuess) {
  expect_refusal("estimate path.txt --epsilon 1 --model erdos-renyi", "--nodes N");
  const std::string staff = "estimate " + scratch.write("staff.csv", "boss,clerk\na,b\n");
  expect_refusal(staff + " --epsilon 1 --nodes 2", "--header");
  EXPECT_EQ(json(staff + " --epsilon 1 --nodes 2 --header yes").at("nodes"), 2);
}

TEST_F(Tool, AnInterruptReleasesNothing) {
  // Opening the pipe for writing returns once the tool has opened it, with its handler in place.
  EXPECT_EQ(shell("mkfifo pipe; \"$NODEVEIL\" estimate pipe --epsilon 1 --nodes 4 & "
                  "exec 3>pipe; kill -INT $!; wait $!"),
            3);
  EXPECT_EQ(out, "");
  EXPECT_NE(err.find("outside the privacy guarantee"), std::string::npos);
}

TEST_F(Tool, ShowsProgressOnlyOnATerminal) {
  const std::string slow = "sleep 2 | \"$NODEVEIL\" inspect - --nodes 4";
  EXPECT_EQ(shell("script -qec '" + slow + "' /dev/null"), 0);
  EXPECT_NE(out.find("working on the file"), std::string::npos);
  EXPECT_EQ(shell("script -qec '" + slow + " --quiet' /dev/null"), 0);
  EXPECT_EQ(out.find("working on the file"), std::string::npos);
  EXPECT_EQ(shell(slow), 0);
  EXPECT_EQ(err, "");
}

}  // namespace
}  // namespace nodeveil::test
