#include <fcntl.h>

#include <array>
#include <atomic>
#include <thread>

#include "cli/ledger_host.hpp"
#include "ledger/database.hpp"

namespace nodeveil::test {
namespace {

using LedgerLocks = LedgerHost;

/// Whether another process's POSIX lock would be refused.
bool is_locked(const std::string& path) {
  return holds_in_a_child([&] {
    struct flock whole_file {};
    whole_file.l_type = F_WRLCK;
    return fcntl(open(path.c_str(), O_RDWR), F_GETLK, &whole_file) == 0 &&
           whole_file.l_type != F_UNLCK;
  });
}

TEST_F(LedgerLocks, OutlastAnotherOpenAndCloseAndAForkedChild) {
  Database database(file, file);
  database.run("BEGIN IMMEDIATE");
  contents(file);
  EXPECT_TRUE(is_locked(file));
  EXPECT_TRUE(is_locked(file)) << "after the first child ended";
  database.run("COMMIT");
  EXPECT_FALSE(is_locked(file));
}

TEST_F(LedgerLocks, ExcludeSqlitesOwnAsThoseExcludeEachOther) {
  const std::array<std::vector<std::string>, 3> levels{
      {{"BEGIN", "SELECT * FROM budget"}, {"BEGIN IMMEDIATE"}, {"BEGIN EXCLUSIVE"}}};
  for (std::size_t held = 0; held < levels.size(); ++held) {
    for (std::size_t wanted = 0; wanted < levels.size(); ++wanted) {
      // Only a reader may be beside a reader, or beside a writer that has not begun to commit.
      const bool allowed = held + wanted <= 1;
      for (const bool ours_first : {true, false}) {
        Database ours(file, file, [] { return true; });
        PlainSqlite theirs(file);
        const auto take = [&](bool by_us, std::size_t level) {
          return std::ranges::all_of(levels.at(level), [&](const std::string& statement) {
            if (!by_us) return theirs.attempt(statement) == SQLITE_OK;
            try {
              ours.run(statement);
            } catch (const Cancelled&) {
              return false;
            }
            return true;
          });
        };
        ASSERT_TRUE(take(ours_first, held));
        EXPECT_EQ(take(!ours_first, wanted), allowed) << held << wanted << ours_first;
      }
    }
  }
}

TEST_F(LedgerLocks, DieWithTheirProcessThoughItsChildLivesOn) {
  std::array<int, 2> until_the_end{};
  std::array<int, 2> started{};
  ASSERT_EQ(pipe(until_the_end.data()), 0);
  ASSERT_EQ(pipe(started.data()), 0);
  EXPECT_TRUE(holds_in_a_child([&]() -> bool {
    Database database(file, file);
    database.run("BEGIN EXCLUSIVE");
    char byte = 0;
    if (fork() == 0) {
      close(until_the_end[1]);
      _exit(write(started[1], &byte, 1) == 1 && read(until_the_end[0], &byte, 1) == 0
                ? EXIT_SUCCESS
                : EXIT_FAILURE);
    }
    _exit(read(started[0], &byte, 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
  }));
  EXPECT_FALSE(is_locked(file));
  for (const int end : {until_the_end[0], until_the_end[1], started[0], started[1]}) close(end);
}

TEST_F(LedgerLocks, LeaveTheHostsSqliteAsItWas) {
  EXPECT_STREQ(sqlite3_vfs_find(nullptr)->zName, "unix");
  PlainSqlite host(file);
  host.run("BEGIN IMMEDIATE");
  Ledger::read(file);
  EXPECT_TRUE(is_locked(file));
}

TEST_F(LedgerLocks, LetThreadsSpendExactlyTheBudgetWhileAnotherCopiesTheFile) {
  constexpr int spender_count = 4;
  constexpr std::size_t releases = 20;
  std::atomic<std::size_t> made = 0;
  {
    const std::jthread copier([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) contents(file);
    });
    std::array<std::jthread, spender_count> spenders;
    for (std::jthread& spender : spenders) {
      spender = std::jthread([&] {
        EXPECT_TRUE(is_refused_as(ErrorKind::budget, "0 remains", [&] {
          for (;; ++made) spend(1.0 / releases, {.threads = 1});
        }));
      });
    }
  }
  EXPECT_EQ(made, releases);
  EXPECT_EQ(Ledger::read(file).releases.size(), releases);
}

TEST_F(LedgerLocks, ACancelledWaitChargesNothing) {
  constexpr int patience = 3;
  // They stop the opening, the transaction, and its commit.
  for (const char* hold : {"BEGIN EXCLUSIVE", "BEGIN IMMEDIATE", "BEGIN; SELECT * FROM budget"}) {
    PlainSqlite other(file);
    other.run(hold);
    int asked = 0;
    EXPECT_THROW(spend(0.5, {.cancelled = [&] { return ++asked == patience; }}), Cancelled) << hold;
    EXPECT_EQ(asked, patience);
    EXPECT_THROW(spend(0.5, {.cancelled = []() -> bool { throw std::domain_error("own"); }}),
                 std::domain_error);
    other.run("COMMIT");
    EXPECT_EQ(Ledger::read(file).spent, 0) << hold;
  }
}

TEST_F(LedgerLocks, CancellingIsHeardJustBeforeTheCharge) {
  EXPECT_THROW(spend(0.5, {.cancelled = [] { return true; }}), Cancelled);
  EXPECT_EQ(Ledger::read(file).spent, 0);
}

TEST_F(LedgerLocks, AWaitEndsWhenTheLockIsFree) {
  PlainSqlite other(file);
  other.run("BEGIN EXCLUSIVE");
  const auto unlock = [&] {
    other.attempt("COMMIT");
    return false;
  };
  spend(0.5, {.cancelled = unlock});
  EXPECT_EQ(Ledger::read(file).spent, 0.5);
}

}  // namespace
}  // namespace nodeveil::test
