#pragma once

#include <sqlite3.h>

namespace nodeveil {

// Extended codes for a side file that is not the database's own, far above those of SQLite.
inline constexpr int foreign_journal_code = SQLITE_CANTOPEN | (100 << 8);
inline constexpr int foreign_log_code = SQLITE_CANTOPEN | (101 << 8);

/// The name of a VFS that is SQLite's "unix", but locks with `FileLock` and refuses foreign side
/// files. It is never the default, so the host program's databases are as they were.
const char* ledger_vfs();

}  // namespace nodeveil
