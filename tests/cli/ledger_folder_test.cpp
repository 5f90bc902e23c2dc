// What lies beside a ledger, and who may write there.

#include <sys/stat.h>

#include <filesystem>

#include "cli/ledger_host.hpp"

namespace nodeveil::test {
namespace {

using LedgerFolders = LedgerHost;

/// Makes a change, and returns the journal that a crash at its very end would have left.
std::string journal_of(const std::string& path, const std::string& change) {
  PlainSqlite database(path);
  database.run(std::string("BEGIN; ").append(change));
  const std::string kept = path + ".kept";
  std::filesystem::create_hard_link(path + "-journal", kept);
  database.run("COMMIT");
  std::string bytes = contents(kept);
  std::filesystem::remove(kept);
  return bytes;
}

TEST_F(LedgerFolders, ANewLedgerAdoptsNoSideFile) {
  for (const std::string side : {"new-journal", "new-wal", "new-shm"}) {
    const std::string stale = scratch.write(side, "stale");
    EXPECT_TRUE(
        is_refused_as(ErrorKind::file, side, [&] { Ledger::create(scratch.path("new"), 2); }));
    EXPECT_FALSE(std::filesystem::remove(scratch.path("new")));
    EXPECT_EQ(contents(stale), "stale");
    std::filesystem::remove(stale);
  }
}

TEST_F(LedgerFolders, AnotherLedgersSideFileIsRefusedAndBothAreLeftAsTheyAre) {
  const std::string rich = scratch.path("rich");
  Ledger::create(rich, 100);
  const std::string journal = journal_of(rich, "UPDATE budget SET epsilon = '50'");
  PlainSqlite logging(rich);
  logging.run("PRAGMA journal_mode = WAL; UPDATE budget SET epsilon = '100'");
  const std::string before = contents(file);
  for (const auto& [side, bytes] :
       {std::pair("b-journal", journal), std::pair("b-wal", contents(rich + "-wal"))}) {
    const std::string stale = scratch.write(side, bytes);
    EXPECT_TRUE(is_refused_as(ErrorKind::file, side, [&] { Ledger::read(file); })) << side;
    EXPECT_TRUE(is_refused_as(ErrorKind::file, side, [&] { spend(2); })) << side;
    EXPECT_TRUE(contents(file) == before && contents(stale) == bytes) << side;
    std::filesystem::remove(stale);
  }
}

TEST_F(LedgerFolders, OnlyTheJournalOfTheLastChangeIsUndone) {
  const std::string before = contents(file);
  const std::string journal = journal_of(file, "UPDATE budget SET epsilon = '50'");
  // The crash came after the ledger was written, or before.
  for (const std::string& bytes : {contents(file), before}) {
    std::ignore = scratch.write("b", bytes);
    std::ignore = scratch.write("b-journal", journal);
    EXPECT_EQ(Ledger::read(file).budget, 1);
  }
  spend(0.5);
  std::ignore = scratch.write("b-journal", journal);
  EXPECT_TRUE(is_refused_as(ErrorKind::file, "b-journal", [&] { Ledger::read(file); }));
}

TEST_F(LedgerFolders, ALedgerThatWasPutInWalModeKeepsItsOwnLog) {
  PlainSqlite other(file);
  other.run("PRAGMA journal_mode = WAL; UPDATE budget SET epsilon = '3'");
  spend(2);
  EXPECT_EQ(Ledger::read(file).remaining, 1);
}

TEST_F(LedgerFolders, OneThatCannotBeWrittenIsReadButRefusedBeforeAnyGraph) {
  constexpr uid_t nobody = 65534;
  const auto is_only_read = [&] {
    // No mode stops root.
    if (geteuid() == 0 && setuid(nobody) != 0) return false;
    return Ledger::read(file).budget == 1 &&
           is_refused_as(ErrorKind::file, "read-only", [&] { validate(spending(0.5)); });
  };
  const std::string folder = scratch.path("");
  for (const auto& [file_mode, folder_mode] : {std::pair(0444, 0777), std::pair(0666, 0555)}) {
    ASSERT_EQ(chmod(file.c_str(), file_mode), 0);
    ASSERT_EQ(chmod(folder.c_str(), folder_mode), 0);
    EXPECT_TRUE(holds_in_a_child(is_only_read)) << std::oct << file_mode;
  }
  EXPECT_EQ(chmod(folder.c_str(), S_IRWXU), 0);
}

}  // namespace
}  // namespace nodeveil::test
