#pragma once

#include <sqlite3.h>

#include <memory>
#include <string>
#include <vector>

#include "ledger/lock_wait.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {

/// An SQLite file that already exists. Every failure is an `InputError` that names the ledger.
/// Closing it undoes a transaction that was not committed.
class Database {
 public:
  using Rows = std::vector<std::vector<std::string>>;

  /// `cancelled` is asked during each wait for a lock, which it ends with `Cancelled`.
  Database(const std::string& path, std::string shown_as, std::function<bool()> cancelled = {});
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  /// Runs one statement. Its values are bound as text, and a null comes back empty.
  Rows run(const std::string& statement, const std::vector<std::string>& values = {});
  /// Throws unless both the file and its folder can be written. It takes no lock.
  void require_writable() const;
  /// Throws `Cancelled` if the caller asks for it.
  void poll() const { wait_.poll(); }
  [[noreturn]] void fail(const Message& cause, ErrorKind kind = ErrorKind::file) const;
  [[noreturn]] void fail_as_damaged(const std::string& sign) const;

 private:
  void check(int status);
  /// With symbolic links followed. The side files are beside it.
  [[nodiscard]] std::string real_path() const;

  std::string name_;
  LockWait wait_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close};
};

}  // namespace nodeveil
