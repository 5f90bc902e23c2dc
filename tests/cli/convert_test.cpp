// The ways to the strict reader: `convert`, and the command that `inspect` prints.

#include "cli/tool.hpp"

namespace nodeveil::test {
namespace {

class Convert : public Tool {
 protected:
  /// Runs a report's command with next to no noise.
  nlohmann::json release(const nlohmann::json& report) {
    const std::string typed = "--epsilon 1";
    std::string command = report.at("command");
    command.replace(command.find(typed), typed.size(), "--epsilon 1e6 --cap 3");
    return json(command.substr(command.find("estimate")));
  }

  std::string roster = scratch.write("roster.txt", "Staff\na;x\nb;x\nc;y\nd;y\n");
  std::string roster_form =
      " --groups roster.txt --group-header no --group-separator semicolon --group-skip 1";
};

TEST_F(Convert, PrintsTheStrictCommandThatReadsTheResult) {
  const nlohmann::json plain = json("convert path.txt -o 'the edges.csv'");
  EXPECT_EQ(plain["command"], "nodeveil estimate 'the edges.csv' --epsilon 1 --strict");
  EXPECT_EQ(plain["private"], false);
  EXPECT_EQ(release(plain)["edges"], 3);
  EXPECT_EQ(release(json("convert path.txt -o e --nodes 9"))["nodes"], 9);
  EXPECT_EQ(release(json("convert " TEST_DATA_DIR "/forms/path.mtx -o e"))["nodes"], 4);
  EXPECT_TRUE(release(json("convert " TEST_DATA_DIR "/forms/path.mtx -o e --nodes secret"))["nodes"]
                  .is_null());
  std::ignore = scratch.write("five.csv", "id,group\n1,x\n2,x\n3,y\n4,y\n5,y\n");
  EXPECT_EQ(release(json("convert " TEST_DATA_DIR
                         "/forms/path.mtx -o e --groups five.csv --groups-out r"))["nodes"],
            5);
  const std::string both = "convert path.txt -o e --groups-out r" + roster_form;
  EXPECT_EQ(release(json(both))["cells"].size(), 3U);
  EXPECT_EQ(release(json(both + " --secret-groups y"))["edges"], 1);
  ASSERT_EQ(run("convert path.txt -o -"), 0);
  EXPECT_EQ(out, contents(scratch.path("e")));
}

TEST_F(Convert, NeverOverwritesAnInputOrWritesOneFileTwice) {
  ASSERT_EQ(shell("ln -s path.txt soft && ln path.txt hard && ln -s new dangling"), 0);
  for (const std::string output : {"path.txt", "./path.txt", "soft", "hard", "roster.txt"}) {
    expect_refusal("convert path.txt --groups-out r -o " + output + roster_form, "overwrite");
    expect_refusal("convert path.txt -o e --groups-out " + output + roster_form, "overwrite");
  }
  expect_refusal("convert - -o path.txt <path.txt", "overwrite");
  for (const std::string outputs :
       {"new --groups-out ./new", "new --groups-out dangling", "- --groups-out -"})
    expect_refusal("convert path.txt -o " + outputs + roster_form, "same file");
  expect_refusal("convert path.txt -o e" + roster_form, "need each other");
  expect_refusal("convert path.txt -o e --groups-out r", "need each other");
  expect_refusal("convert path.txt -o - --json", "standard output");
  EXPECT_EQ(contents(path), "a b\nb c\nc d\nd c\n");
  EXPECT_NE(shell("test -e e -o -e r -o -e new"), 0);
}

TEST_F(Convert, WarnsOfFormulas) {
  std::ignore = scratch.write("sums.csv", "source,target\n=1+1,b\n");
  EXPECT_EQ(json("convert sums.csv -o e")["warnings"].size(), 1U);
  ASSERT_EQ(run("convert sums.csv -o e"), 0);
  EXPECT_NE(err.find("spreadsheet"), std::string::npos);
}

TEST_F(Convert, InspectOffersStrictOnlyIfBothFilesReadAlike) {
  std::ignore = scratch.write("log.csv", "when;source;target\n1;a;b\n2;b;c\n3;c;d\n");
  std::ignore = scratch.write("teams.csv", "team,id\nx,a\nx,b\ny,c\ny,d\n");
  const nlohmann::json strict = json("inspect log.csv --groups teams.csv --group-header yes");
  EXPECT_EQ(strict["strict"], true);
  EXPECT_EQ(strict["command"].get<std::string>().find("--format"), std::string::npos);
  EXPECT_EQ(release(strict)["cells"].size(), 3U);
  EXPECT_EQ(json("inspect path.txt")["strict"], false);
  const nlohmann::json pinned = json("inspect log.csv" + roster_form);
  EXPECT_EQ(pinned["strict"], false);
  EXPECT_NE(pinned["command"].get<std::string>().find("--group-skip 1"), std::string::npos);
  EXPECT_EQ(release(pinned)["edges"], 3);
  expect_refusal("estimate log.csv --epsilon 1 --strict --missing NA", "--strict");
}

TEST_F(Convert, InspectKeepsAnOptionThatStrictWouldDrop) {
  std::ignore = scratch.write("g.csv", "source,target\n1,2\n");
  std::ignore = scratch.write("r.csv", "id,group\n1,x\n2,x\n");
  EXPECT_EQ(json("inspect g.csv --groups r.csv --numeric-ids no")["strict"], true);
  for (const std::string given : {"--missing NA", "--missing=--x", "--numeric-ids yes",
                                  "--comment hash", "--group-comment hash"}) {
    const nlohmann::json found = json("inspect g.csv --groups r.csv " + given);
    EXPECT_EQ(found["strict"], false) << given;
    EXPECT_NE(found["command"].get<std::string>().find(given), std::string::npos) << given;
    EXPECT_EQ(release(found)["edges"], 1);
  }
}

TEST_F(Convert, APublicRosterNeedNotListWhatOnlyASizeLineNames) {
  std::ignore = scratch.write(
      "m.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n6 6 2\n2 1\n3 2\n");
  std::ignore = scratch.write("four.csv", "id,group\n1,a\n2,a\n3,b\n4,b\n");
  for (const std::string count : {"", " --nodes file"}) {
    const nlohmann::json table =
        release(json("convert m.mtx --groups four.csv -o e --groups-out r" + count));
    EXPECT_EQ(table["nodes"], 4);
    EXPECT_EQ(table["edges"], 2);
  }
}

}  // namespace
}  // namespace nodeveil::test
