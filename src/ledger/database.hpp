#pragma once

#include <sqlite3.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "trusted/refusal.hpp"

namespace nodeveil {

/// An SQLite file that already exists. Every failure is an `InputError` that names the ledger.
/// Closing it undoes a transaction that was not committed.
class Database {
 public:
  using Rows = std::vector<std::vector<std::string>>;

  Database(const std::string& path, std::string shown_as);

  /// Runs one statement. Its values are bound as text, and a null comes back empty.
  Rows run(const std::string& statement, const std::vector<std::string>& values = {});
  [[noreturn]] void fail(const Message& cause, ErrorKind kind = ErrorKind::file) const;

 private:
  void check(int status) const;

  std::string name_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close};
};

}  // namespace nodeveil
