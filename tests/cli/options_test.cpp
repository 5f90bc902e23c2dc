// No option is lost in silence, and no message is respelled.

#include "cli/tool.hpp"
#include "options/table.hpp"

namespace nodeveil::test {
namespace {

TEST_F(Tool, AnOptionIsNeverTakenForAnothersValue) {
  ASSERT_EQ(run("ledger create L --budget 9"), 0);
  const std::string release = "estimate path.txt --epsilon 1 ";
  for (const char* swallowing :
       {"--missing --ledger=L", "--missing= --ledger=L", "--ledger L --missing --json",
        "--ledger --quiet", "--columns --ledger=L", "--missing -h", "--missing --ledgr=L",
        "--missing --x"})
    expect_refusal(release + swallowing, "needs a value");
  expect_refusal("generate --nodes 5 --degree 1 --seed 1 -o --json", "--output needs a value");
  expect_refusal("ledger create M --budget --json", "--budget needs a value");
  EXPECT_EQ(json("ledger show L")["spent"], 0);
  for (const char* sound : {"--missing=--x", "--missing=--ledger", "--missing -1", "--missing ---",
                            "--missing ''", "--two-sided"})
    json(release + sound + " --ledger=L");
  EXPECT_EQ(json("ledger show L")["spent"], 6);
}

TEST_F(Tool, ASwitchThatTookTheFileSaysSo) {
  for (const std::string name : {"--two-sided", "--numeric-ids"}) {
    expect_refusal("estimate " + name + " path.txt --epsilon 1", "write " + name + "=yes");
    EXPECT_EQ(json("inspect " + name + " no path.txt")["edges"], 3);
    EXPECT_EQ(json("inspect " + name + "=no path.txt")["edges"], 3);
  }
  EXPECT_EQ(json("inspect --numeric-ids=yes path.txt")["edges"], 3);
}

TEST_F(Tool, ARepeatedOrEmptyOptionLosesNoValue) {
  for (const char* twice :
       {"--cap 2 --cap 3", "--ledger a --ledger b", "--two-sided no --two-sided",
        "--json --json=false", "--nodes secret --nodes 4"})
    expect_refusal(std::string("estimate path.txt --epsilon 1 ") + twice, "given twice");
  EXPECT_EQ(json("score path.txt --cap 2 --edges 1,,2 --edges '3, 4' --json")["scores"].size(), 4U);
  std::ignore = scratch.write("groups.csv", "id,group\na,x\nb,x\nc,y\nd,y\n");
  for (const char* empty :
       {"--secret-groups ,", "--columns ''", "--spread ''", "--corruption ''"}) {
    const std::string option(empty, std::strcspn(empty, " "));
    expect_refusal(std::string("estimate path.txt --epsilon 1 --groups groups.csv ") + empty,
                   option);
  }
  expect_refusal("solve missing -o ''", "--output");
}

TEST_F(Tool, ARostersOptionsNeedARosterAndAreNamedAsItsOwn) {
  for (const char* option : {"--group-quote none", "--group-skip 1", "--group-header no"})
    expect_refusal(std::string("inspect path.txt ") + option, "needs --groups");
  expect_refusal("inspect path.txt --groups g --group-quote odd", "--group-quote takes");
}

TEST_F(Tool, AFilesNameIsReportedAsItIs) {
  expect_refusal("estimate 'my `cap` data.csv' --epsilon 1", "my `cap` data.csv: cannot open");
}

TEST_F(Tool, TheHelpEndsWithTheOptionsForReading) {
  ASSERT_EQ(run("estimate --help"), 0);
  EXPECT_EQ(out.find("=yes"), std::string::npos);
  EXPECT_EQ(out.find("--time-limit"), std::string::npos);
  EXPECT_LT(out.find("\n  --epsilon"), out.find("\n  --groups"));
  EXPECT_LT(out.find("\n  --threads"), out.find("\n  --format"));
}

TEST(OptionTable, EachCommandHasOneRowForANameAndTakesWhatItsRulesName) {
  using namespace options;
  for (const FrontEnd front_end : {FrontEnd::tool, FrontEnd::library}) {
    for (auto bit = 1U; Command{bit} <= Command::read; bit *= 2) {
      const auto taken = options_of(Command{bit}, front_end);
      for (const Option* option : taken) {
        EXPECT_EQ(std::ranges::count(taken, option->name, &Option::name), 1) << option->name;
        for (const options::Rule& rule : option->rules) {
          const std::string& other = rule.other_in(front_end);
          EXPECT_EQ(std::ranges::count(taken, other, &Option::name), other.empty() ? 0 : 1)
              << other;
        }
      }
    }
  }
}

}  // namespace
}  // namespace nodeveil::test
