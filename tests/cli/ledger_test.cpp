#include <regex>

#include "cli/ledger_host.hpp"
#include "cli/tool.hpp"
#include "ledger/database.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

using Ledgers = Tool;

TEST_F(Ledgers, TenTenthsFitExactlyAndATypoIsFree) {
  ASSERT_EQ(run("ledger create b --budget 1"), 0);
  expect_refusal("ledger create b --budget 5", "never overwritten");
  expect_refusal("estimate absent --epsilon 0.1 --ledger b", "absent");
  expect_refusal("estimate path.txt --epsilon 0.1 --ledger b --model erdos-renyi", "--nodes");
  nlohmann::json last;
  for (int release = 0; release < 10; ++release)
    last = json("estimate path.txt --epsilon 0.1 --cap 3 --ledger b");
  expect_refusal("estimate absent --epsilon 1e-30 --ledger b", "0 remains");
  const nlohmann::json shown = json("ledger show b");
  EXPECT_EQ(shown["spent"], 1.0);
  EXPECT_EQ(shown["remaining"], 0.0);
  EXPECT_EQ(shown["releases"].at(9)["result"], last);
  EXPECT_EQ(shown["releases"].at(9)["options"]["cap"], 3);
  EXPECT_EQ(contents(scratch.path("b")).find("path.txt"), std::string::npos);
}

TEST_F(Ledgers, AnInterruptAfterTheChargeIsCharged) {
  const std::string file = scratch.path("b");
  Ledger::create(file, 1);
  EXPECT_THROW(estimate(star(9), EstimateOptions{0.25}.set_cap(2).set_ledger(file),
                        {.cancelled = [&] { return Ledger::read(file).spent > 0; }}),
               Cancelled);
  EXPECT_EQ(Ledger::read(file).remaining, 0.75);
  EXPECT_EQ(Ledger::read(file).releases.at(0).result, "");
}

TEST_F(Ledgers, TheRemainderThatIsShownCanBeSpent) {
  constexpr int ledgers = 12;
  for (int index = 0; index < ledgers; ++index) {
    const std::string file = scratch.path("b");
    Ledger::create(file, 1);
    // Its 17 digits leave a remainder that no double holds.
    const double first = 1.0 / (13 + index);
    estimate(star(9), EstimateOptions{first}.set_cap(2).set_ledger(file));
    const auto printed = [](const std::string& text, const char* pattern) {
      std::smatch found;
      return std::regex_search(text, found, std::regex(pattern)) ? found.str(1) : text;
    };
    const double remaining = json("ledger show b")["remaining"];
    EXPECT_EQ(run("estimate path.txt --ledger b --epsilon 1"), 2);
    EXPECT_EQ(std::stod(printed(err, "([0-9.]+) remains")), remaining);
    run("ledger show b");
    const std::string shown = printed(out, "remaining +([0-9.]+)");
    EXPECT_EQ(std::stod(shown), remaining);
    EXPECT_TRUE(is_refused_as(ErrorKind::budget, shown, [&] {
      validate(EstimateOptions{std::nextafter(remaining, 1)}.set_ledger(file));
    }));
    EXPECT_EQ(run("estimate path.txt --cap 2 --ledger b --epsilon " + shown), 0) << err;
    shell("rm b");
  }
}

TEST_F(Ledgers, TheToolStopsWaitingAtAnInterruptAndChargesNothing) {
  ASSERT_EQ(run("ledger create b --budget 1"), 0);
  PlainSqlite other(scratch.path("b"));
  other.run("BEGIN IMMEDIATE");
  // The pipe opens once the tool reads its graph, and so after it has set its handler.
  EXPECT_EQ(shell(R"(mkfifo pipe; "$NODEVEIL" estimate pipe --epsilon 1 --ledger b & tool=$!
                     cat path.txt >pipe; sleep 0.2; kill -INT $tool; wait $tool)"),
            3);
  other.run("COMMIT");
  EXPECT_EQ(json("ledger show b")["spent"], 0.0);
}

TEST_F(Ledgers, OneThatCannotBeTrustedIsRefusedAndLeftAsItIs) {
  expect_refusal("estimate path.txt --epsilon 1 --ledger absent", "missing");
  EXPECT_NE(shell("test -e absent"), 0);
  const std::string sample = contents(TEST_DATA_DIR "/version-1.ledger");
  const auto edited = [&](const char* statement) {
    Database(scratch.write("edited", sample), "").run(statement);
    return contents(scratch.path("edited"));
  };
  for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "no ledger"},
           {"a b\n", "no ledger"},
           {sample.substr(0, sample.size() - 4096), "damaged"},
           {edited("DELETE FROM releases WHERE id = 1"), "add up"},
           {edited("UPDATE releases SET epsilon = '-1'"), "damaged"},
           {edited("PRAGMA user_version = 2"), "later version"}}) {
    const std::string file = scratch.write("b", bytes);
    expect_refusal("estimate path.txt --epsilon 0.1 --ledger b", cause);
    expect_refusal("ledger show b", cause);
    EXPECT_TRUE(is_refused_as(ErrorKind::data, cause, [&] { Ledger::read(file); }));
    EXPECT_EQ(contents(file), bytes);
  }
}

TEST_F(Ledgers, VersionOneOpensWhole) {
  std::ignore = scratch.write("b", contents(TEST_DATA_DIR "/version-1.ledger"));
  const nlohmann::json shown = json("ledger show b");
  EXPECT_EQ(shown["budget"], 2.0);
  EXPECT_EQ(shown["remaining"], 1.4);
  EXPECT_EQ(shown["releases"].at(1)["result"]["cells"].size(), 6U);
  EXPECT_EQ(run("estimate path.txt --epsilon 1.4 --ledger b"), 0);
}

TEST_F(Ledgers, RacingAndKilledProcessesNeverOverspend) {
  ASSERT_EQ(run("ledger create b --budget 1"), 0);
  shell(R"(for n in $(seq 24); do
             if [ $((n % 3)) = 0 ]; then limit=0.$((n * 7 + 10)); else limit=100; fi
             timeout -s KILL $limit "$NODEVEIL" estimate path.txt --epsilon 0.1 --ledger b --json --threads 1 >release$n &
           done; wait; cat release*)");
  std::istringstream printed(out);
  nlohmann::json results = nlohmann::json::array();
  const nlohmann::json shown = json("ledger show b");
  for (const auto& release : shown["releases"]) results.push_back(release["result"]);
  EXPECT_EQ(results.size(), 10U);
  for (std::string line; std::getline(printed, line);) {
    const auto charge = std::find(results.begin(), results.end(), nlohmann::json::parse(line));
    ASSERT_NE(charge, results.end()) << line;
    results.erase(charge);
  }
  EXPECT_LT(results.size(), 10U);
}

}  // namespace
}  // namespace nodeveil::test
