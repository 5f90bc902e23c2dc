#include "ledger/file_lock.hpp"

#include <fcntl.h>

#include <cerrno>

namespace nodeveil {
namespace {

struct LockBytes {
  off_t first;
  off_t count;
};

// SQLite's file format fixes these. A writer holds the pending byte to keep new readers out.
constexpr LockBytes pending_byte{0x40000000, 1};
constexpr LockBytes reserved_byte{pending_byte.first + 1, 1};
constexpr LockBytes shared_bytes{reserved_byte.first + 1, 510};
constexpr LockBytes writers_bytes{pending_byte.first, pending_byte.count + reserved_byte.count};
constexpr LockBytes all_lock_bytes{pending_byte.first, writers_bytes.count + shared_bytes.count};

struct flock lock_request(short type, LockBytes bytes) {
  struct flock request {};
  request.l_type = type;
  request.l_whence = SEEK_SET;
  request.l_start = bytes.first;
  request.l_len = bytes.count;
  return request;
}

int set_lock(const LockDescriptor& file, short type, LockBytes bytes) {
  struct flock request = lock_request(type, bytes);
  if (fcntl(file.number(), F_OFD_SETLK, &request) == 0) return SQLITE_OK;
  return errno == EAGAIN || errno == EACCES || errno == EINTR ? SQLITE_BUSY : SQLITE_IOERR_LOCK;
}

}  // namespace

int FileLock::raise_to(int level) {
  if (level <= level_) return SQLITE_OK;
  int status = SQLITE_OK;
  if (level == SQLITE_LOCK_SHARED) {
    status = set_lock(descriptor_, F_RDLCK, pending_byte);
    if (status != SQLITE_OK) return status;
    status = set_lock(descriptor_, F_RDLCK, shared_bytes);
    if (set_lock(descriptor_, F_UNLCK, pending_byte) != SQLITE_OK) status = SQLITE_IOERR_UNLOCK;
  } else if (level == SQLITE_LOCK_RESERVED) {
    status = set_lock(descriptor_, F_WRLCK, reserved_byte);
  } else {
    status = set_lock(descriptor_, F_WRLCK, pending_byte);
    if (status != SQLITE_OK) return status;
    level_ = SQLITE_LOCK_PENDING;
    status = set_lock(descriptor_, F_WRLCK, shared_bytes);
  }
  if (status == SQLITE_OK) level_ = level;
  return status;
}

int FileLock::lower_to(int level) {
  const bool keeps_reading = level == SQLITE_LOCK_SHARED;
  if (keeps_reading) {
    if (level_ <= level) return SQLITE_OK;
    if (set_lock(descriptor_, F_RDLCK, shared_bytes) != SQLITE_OK) return SQLITE_IOERR_RDLOCK;
  }
  if (set_lock(descriptor_, F_UNLCK, keeps_reading ? writers_bytes : all_lock_bytes) != SQLITE_OK)
    return SQLITE_IOERR_UNLOCK;
  level_ = level;
  return SQLITE_OK;
}

int FileLock::find_writer(int& found) const {
  struct flock request = lock_request(F_WRLCK, reserved_byte);
  if (fcntl(descriptor_.number(), F_OFD_GETLK, &request) != 0)
    return SQLITE_IOERR_CHECKRESERVEDLOCK;
  found = level_ > SQLITE_LOCK_SHARED || request.l_type != F_UNLCK ? 1 : 0;
  return SQLITE_OK;
}

}  // namespace nodeveil
