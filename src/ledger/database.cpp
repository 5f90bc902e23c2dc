#include "ledger/database.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "ledger/vfs.hpp"

namespace nodeveil {

Database::Database(const std::string& path, std::string shown_as, std::function<bool()> cancelled)
    : name_(std::move(shown_as)), wait_(std::move(cancelled)) {
  if (faccessat(AT_FDCWD, path.c_str(), R_OK, AT_EACCESS) != 0) {
    if (errno == ENOENT) fail("is missing. `nodeveil ledger create` makes one");
    fail(Message("cannot be read: ") + std::generic_category().message(errno));
  }
  // SQLite gives names such as ":memory:" and "file:x" other meanings.
  const std::string plain = path.starts_with('/') ? path : "./" + path;
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(plain.c_str(), &opened, SQLITE_OPEN_READWRITE, ledger_vfs());
  handle_.reset(opened);
  check(status);
  sqlite3_busy_handler(opened, LockWait::pause, &wait_);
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

void Database::require_writable() const {
  if (sqlite3_db_readonly(handle_.get(), "main") != 0)
    fail("cannot be charged, because it is read-only");
  const std::string folder = std::filesystem::path(real_path()).parent_path();
  if (faccessat(AT_FDCWD, folder.c_str(), W_OK, AT_EACCESS) != 0)
    fail(Message("cannot be charged, because its journal needs the folder ") + folder +
         ", which is read-only");
}

void Database::fail(const Message& cause, ErrorKind kind) const {
  throw Refusal(kind, "the ledger " + name_ + " " + cause);
}

void Database::fail_as_damaged(const std::string& sign) const {
  fail("is damaged, or is no ledger: " + sign, ErrorKind::data);
}

void Database::check(int status) {
  if (status == SQLITE_OK) return;
  wait_.rethrow_interruption();
  const int code = sqlite3_extended_errcode(handle_.get());
  if (code == foreign_journal_code || code == foreign_log_code) {
    fail(Message("is not the file that left ") + real_path() +
         (code == foreign_log_code ? "-wal" : "-journal") +
         ". Put that back beside its own ledger, or remove it");
  }
  if (status == SQLITE_BUSY)
    fail(Message("is still locked after ") + std::to_string(LockWait::limit.count()) + " seconds");
  if (code == SQLITE_IOERR_LOCK) fail("cannot be locked. Keep it on a file system that has locks");
  const std::string detail = sqlite3_errmsg(handle_.get());
  if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB || status == SQLITE_ERROR)
    fail_as_damaged(detail);
  fail("cannot be used: " + detail);
}

std::string Database::real_path() const { return sqlite3_db_filename(handle_.get(), "main"); }

}  // namespace nodeveil
