#include "ledger/database.hpp"

#include <unistd.h>

#include "nodeveil/error.hpp"

namespace nodeveil {

Database::Database(const std::string& path, std::string shown_as) : name_(std::move(shown_as)) {
  if (access(path.c_str(), F_OK) != 0) fail("is missing. `nodeveil ledger create` makes one");
  // SQLite gives names such as ":memory:" and "file:x" other meanings.
  const std::string plain = path.starts_with('/') ? path : "./" + path;
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(plain.c_str(), &opened, SQLITE_OPEN_READWRITE, nullptr);
  handle_.reset(opened);
  check(status);
  sqlite3_busy_timeout(opened, 120000);
  run("PRAGMA trusted_schema = OFF");
  // A charge must outlast a power cut, so the folder is synced too.
  run("PRAGMA synchronous = EXTRA");
}

Database::Rows Database::run(const std::string& statement, const std::vector<std::string>& values) {
  sqlite3_stmt* prepared = nullptr;
  check(sqlite3_prepare_v2(handle_.get(), statement.c_str(), -1, &prepared, nullptr));
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(prepared, sqlite3_finalize);
  int place = 0;
  for (const std::string& value : values)
    check(sqlite3_bind_text(prepared, ++place, value.c_str(), -1, nullptr));
  Rows rows;
  int status = SQLITE_OK;
  while ((status = sqlite3_step(prepared)) == SQLITE_ROW) {
    auto& row = rows.emplace_back();
    for (int column = 0; column < sqlite3_column_count(prepared); ++column) {
      const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(prepared, column));
      row.emplace_back(text == nullptr ? "" : text);
    }
  }
  if (status != SQLITE_DONE) check(status);
  return rows;
}

void Database::fail(const Message& cause, ErrorKind kind) const {
  throw Refusal(kind, "the ledger " + name_ + " " + cause);
}

void Database::check(int status) const {
  if (status == SQLITE_OK) return;
  const std::string detail = sqlite3_errmsg(handle_.get());
  const bool damaged =
      status == SQLITE_CORRUPT || status == SQLITE_NOTADB || status == SQLITE_ERROR;
  fail((damaged ? "is damaged, or is no ledger: " : "cannot be used: ") + detail);
}

}  // namespace nodeveil
