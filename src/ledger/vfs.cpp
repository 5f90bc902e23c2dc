#include "ledger/vfs.hpp"

#include <fcntl.h>

#include <memory>
#include <new>
#include <stdexcept>

#include "ledger/file_lock.hpp"
#include "ledger/side_files.hpp"

namespace nodeveil {
namespace {

sqlite3_vfs* unix_vfs() { return sqlite3_vfs_find("unix"); }

/// One open database's methods, which carry its lock. Reading and writing stay SQLite's.
class LockingMethods : public sqlite3_io_methods {
 public:
  LockingMethods(const sqlite3_io_methods& plain, const char* path, int access)
      : sqlite3_io_methods(plain), plain_close_(plain.xClose), lock_(path, access) {
    xLock = [](sqlite3_file* file, int level) { return of(file).lock_.raise_to(level); };
    xUnlock = [](sqlite3_file* file, int level) { return of(file).lock_.lower_to(level); };
    xCheckReservedLock = [](sqlite3_file* file, int* found) {
      return of(file).lock_.find_writer(*found);
    };
    xClose = [](sqlite3_file* file) {
      const std::unique_ptr<const LockingMethods> methods(&of(file));
      return methods->plain_close_(file);
    };
  }

  [[nodiscard]] bool can_lock() const { return lock_.is_open(); }

 private:
  static const LockingMethods& of(const sqlite3_file* file) {
    return *static_cast<const LockingMethods*>(file->pMethods);
  }

  int (*plain_close_)(sqlite3_file*);
  mutable FileLock lock_;
};

int replace_locks(sqlite3_file& file, const char* path, int flags) try {
  auto methods = std::make_unique<LockingMethods>(
      *file.pMethods, path, (flags & SQLITE_OPEN_READONLY) != 0 ? O_RDONLY : O_RDWR);
  // If the path was given to another file in between, the lock would be on that one.
  int moved = 0;
  file.pMethods->xFileControl(&file, SQLITE_FCNTL_HAS_MOVED, &moved);
  if (!methods->can_lock() || moved != 0) return SQLITE_CANTOPEN;
  file.pMethods = methods.release();
  return SQLITE_OK;
} catch (const std::bad_alloc&) {
  return SQLITE_NOMEM;
}

bool opens_journal_to_undo(int flags) {
  constexpr int undoing = SQLITE_OPEN_MAIN_JOURNAL | SQLITE_OPEN_READWRITE;
  return (flags & (undoing | SQLITE_OPEN_CREATE)) == undoing;
}

int open_ledger_part(sqlite3_vfs* /*own*/, const char* path, sqlite3_file* file, int flags,
                     int* granted_flags) {
  file->pMethods = nullptr;
  if ((flags & SQLITE_OPEN_WAL) != 0 && !uses_write_ahead_log(*sqlite3_database_file_object(path)))
    return foreign_log_code;
  int granted = 0;
  int status = unix_vfs()->xOpen(unix_vfs(), path, file, flags, &granted);
  if (status != SQLITE_OK || file->pMethods == nullptr) return status;
  if (granted_flags != nullptr) *granted_flags = granted;
  if ((flags & SQLITE_OPEN_MAIN_DB) != 0) {
    status = replace_locks(*file, path, granted);
  } else if (opens_journal_to_undo(flags) &&
             is_foreign_journal(*file, *sqlite3_database_file_object(path))) {
    status = foreign_journal_code;
  }
  if (status != SQLITE_OK) {
    file->pMethods->xClose(file);
    file->pMethods = nullptr;
  }
  return status;
}

struct RegisteredVfs : sqlite3_vfs {
  explicit RegisteredVfs(const sqlite3_vfs& plain) : sqlite3_vfs(plain) {
    zName = "nodeveil-ledger";
    xOpen = open_ledger_part;
    sqlite3_vfs_register(this, /*makeDflt=*/0);
  }
  RegisteredVfs(const RegisteredVfs&) = delete;
  RegisteredVfs& operator=(const RegisteredVfs&) = delete;
  // SQLite's list must not point into a library that was unloaded.
  ~RegisteredVfs() { sqlite3_vfs_unregister(this); }
};

}  // namespace

const char* ledger_vfs() {
  if (unix_vfs() == nullptr) throw std::runtime_error("SQLite has no \"unix\" VFS");
  static RegisteredVfs vfs(*unix_vfs());
  return vfs.zName;
}

}  // namespace nodeveil
