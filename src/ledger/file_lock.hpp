#pragma once

#include <sqlite3.h>

#include "ledger/lock_descriptor.hpp"

namespace nodeveil {

/// SQLite's levels of lock, on the bytes that SQLite uses, as locks of the open file. No other
/// thread's `close` drops them, and they exclude SQLite's POSIX locks in any process.
/// The functions are those of `sqlite3_io_methods`, and return its codes.
class FileLock {
 public:
  FileLock(const char* path, int access) : descriptor_(path, access) {}
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock() { lower_to(SQLITE_LOCK_NONE); }

  [[nodiscard]] bool is_open() const { return descriptor_.number() >= 0; }
  /// It never waits.
  int raise_to(int level);
  int lower_to(int level);
  /// Whether anyone is in a transaction that writes.
  int find_writer(int& found) const;

 private:
  LockDescriptor descriptor_;
  int level_ = SQLITE_LOCK_NONE;
};

}  // namespace nodeveil
