#pragma once

#include <gtest/gtest.h>
#include <sqlite3.h>
#include <sys/wait.h>
#include <unistd.h>

#include <functional>
#include <memory>

#include "nodeveil/nodeveil.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {

/// SQLite as another program or an earlier version uses it, with POSIX locks.
class PlainSqlite {
 public:
  explicit PlainSqlite(const std::string& path) {
    sqlite3* opened = nullptr;
    EXPECT_EQ(sqlite3_open(path.c_str(), &opened), SQLITE_OK);
    handle_.reset(opened);
  }

  int attempt(const std::string& statements) {
    return sqlite3_exec(handle_.get(), statements.c_str(), nullptr, nullptr, nullptr);
  }
  void run(const std::string& statements) {
    EXPECT_EQ(attempt(statements), SQLITE_OK) << statements;
  }

 private:
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close};
};

inline bool holds_in_a_child(const std::function<bool()>& claim) {
  const pid_t child = fork();
  if (child == 0) {
    try {
      _exit(claim() ? EXIT_SUCCESS : EXIT_FAILURE);
    } catch (...) {
      _exit(EXIT_FAILURE);
    }
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && status == 0;
}

inline bool is_refused_as(ErrorKind kind, const std::string& cause,
                          const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.kind() == kind && std::string(error.what()).find(cause) != std::string::npos;
  }
  return false;
}

/// A program that keeps a ledger with a budget of 1.
class LedgerHost : public testing::Test {
 protected:
  LedgerHost() { Ledger::create(file, 1); }

  [[nodiscard]] EstimateOptions spending(double epsilon) const {
    return EstimateOptions{epsilon}.set_cap(2).set_ledger(file);
  }
  Release spend(double epsilon, const Execution& execution = {}) {
    return estimate(star(9), spending(epsilon), execution);
  }

  Scratch scratch;
  std::string file = scratch.path("b");
};

}  // namespace nodeveil::test
