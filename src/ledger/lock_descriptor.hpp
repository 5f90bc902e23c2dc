#pragma once

namespace nodeveil {

/// A descriptor on a ledger, for locks of the open file. A forked child does not inherit it, and
/// closing it spares the POSIX locks that the host program's own SQLite is seen to hold.
class LockDescriptor {
 public:
  /// `access` is `O_RDONLY` or `O_RDWR`.
  LockDescriptor(const char* path, int access);
  LockDescriptor(const LockDescriptor&) = delete;
  LockDescriptor& operator=(const LockDescriptor&) = delete;
  /// Its locks must have been released.
  ~LockDescriptor();

  /// Negative if the file could not be opened, and in a forked child.
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_ = -1;
};

}  // namespace nodeveil
