#pragma once

#include <sqlite3.h>

#include <optional>
#include <string>

// SQLite copies the pages of FILE-journal or FILE-wal into FILE, without asking whose they are.
namespace nodeveil {

/// The path of any side file that a database at this path would take for its own.
std::optional<std::string> find_side_file(const std::string& path);

/// Starts a closed database's count of changes at random, which tells its journals from others'.
/// Returns false, with `errno` set, if it cannot.
bool randomise_change_count(int descriptor);

/// Whether the journal is of a change to another database, or to this one in another state.
bool is_foreign_journal(sqlite3_file& journal, sqlite3_file& database);

/// Whether the database is in WAL mode, which only another program turns on.
bool uses_write_ahead_log(sqlite3_file& database);

}  // namespace nodeveil
