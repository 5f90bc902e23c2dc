// What the tool says to someone who has not read the manual.

#include "cli/tool.hpp"

namespace nodeveil::test {
namespace {

TEST_F(Tool, ReleasesWithNoNodeCountAndSaysWhenOneIsDeclared) {
  EXPECT_TRUE(json("estimate path.txt --epsilon 1")["density"].is_null());
  run("estimate path.txt --epsilon 1");
  EXPECT_NE(out.find("--nodes"), std::string::npos);
  EXPECT_NE(out.find("may be published"), std::string::npos);
  run("generate --nodes 1e2 --degree 3 --seed 1 -o g.mtx");
  run("estimate g.mtx --epsilon 1 --format mtx");
  EXPECT_NE(err.find("will be published"), std::string::npos);
  run("estimate g.mtx --epsilon 1 --nodes secret");
  EXPECT_EQ(err, "");
  EXPECT_EQ(out.find("\nnodes"), std::string::npos);
}

TEST_F(Tool, AGroupsNameStaysTextInASpreadsheet) {
  std::ignore =
      scratch.write("groups.csv", "id,group\na,=1+1\nb,007\nc,Sept 2\nd,\"say \"\"x\"\", ok\"\n");
  ASSERT_EQ(run("estimate path.txt --epsilon 1 --groups groups.csv --csv"), 0) << err;
  EXPECT_NE(out.find("\n\"'007\",\"'=1+1\","), std::string::npos) << out;
  EXPECT_NE(out.find("\n\"'Sept 2\",\"say \"\"x\"\", ok\","), std::string::npos) << out;
  expect_refusal("estimate path.txt --epsilon 1 --secret-groups a,b", "needs --groups");
  expect_refusal("estimate path.txt --epsilon 1 --groups groups.csv --nodes secret",
                 "--secret-groups");
  expect_refusal("estimate path.txt --epsilon 1 --groups groups.csv --secret-groups ''", "empty");
}

TEST_F(Tool, NamesAllThatIsMissingAndTheNearestWord) {
  std::ignore = scratch.write("log.csv", "when,who,whom\n1,a,b\n");
  for (const char* option : {"--epsilon", "--spread", "--nodes", "--columns", "--header"})
    expect_refusal("estimate log.csv --model inhomogeneous", option);
  expect_refusal("estimate log.csv --epsilon 1 --columns who,whim", "'when', 'who', 'whom'");
  expect_refusal("estimat log.csv", "Did you mean estimate?");
  expect_refusal("estimate log.csv --epsilom 1", "Did you mean --epsilon?");
  expect_refusal("solve path.txt", "nodeveil inspect");
  expect_refusal("inspect " TEST_DATA_DIR "/forms/small.dat-s", "nodeveil solve");
  EXPECT_LE(json("plan --nodes 1e6 --degree 9 --target-error 5%")["error"], 0.05);
  for (const std::string command : {"estimate", "inspect", "plan", "robust", "score", "solve",
                                    "generate", "ledger", "devices", "selftest"}) {
    EXPECT_EQ(run("help " + command), 0);
    EXPECT_NE(out.find("Example: nodeveil " + command), std::string::npos) << out;
  }
}

TEST_F(Tool, InspectEndsWithACommandThatReadsTheSameGraph) {
  const auto edges = json("generate --nodes 60 --degree 4 --seed 1 -o 'a graph.csv'")["edges"];
  EXPECT_EQ(contents(scratch.path("a graph.csv")).find("source,target\n"), 0U);
  EXPECT_EQ(json("inspect 'a graph.csv' --header true")["warnings"].size(), 0U);
  ASSERT_EQ(run("inspect 'a graph.csv' --nodes 60"), 0);
  std::string command = out.substr(out.rfind("\nnodeveil ") + 10);
  command.pop_back();
  EXPECT_EQ(
      json(command.replace(command.find("--epsilon 1"), 11, "--epsilon 1e6 --cap 59"))["edges"],
      edges);
}

}  // namespace
}  // namespace nodeveil::test
