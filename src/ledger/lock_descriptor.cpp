#include "ledger/lock_descriptor.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>
#include <utility>
#include <vector>

namespace nodeveil {
namespace {

struct LockDescriptors {
  std::mutex mutex;
  std::vector<int*> in_use;
  std::vector<int> idle;  ///< Done with, but not yet safe to close.
};

LockDescriptors& lock_descriptors();

// A child would share the locks, and keep them alive if its parent were killed.
void close_in_child() {
  LockDescriptors& all = lock_descriptors();
  for (int* number : all.in_use) close(std::exchange(*number, -1));
  for (const int number : all.idle) close(number);
  all.in_use.clear();
  all.idle.clear();
  all.mutex.unlock();
}

LockDescriptors& lock_descriptors() {
  // It is never destroyed, since other threads may still be working at exit.
  static LockDescriptors* const all = [] {
    auto* made = new LockDescriptors;
    pthread_atfork([] { lock_descriptors().mutex.lock(); },
                   [] { lock_descriptors().mutex.unlock(); }, close_in_child);
    return made;
  }();
  return *all;
}

bool is_open_on(int number, const char* path, int access) {
  struct stat opened {};
  struct stat named {};
  return fstat(number, &opened) == 0 && stat(path, &named) == 0 && opened.st_dev == named.st_dev &&
         opened.st_ino == named.st_ino && (fcntl(number, F_GETFL) & O_ACCMODE) == access;
}

// In place of a closed standard stream, the file would be overwritten by whatever is printed.
int open_above_streams(const char* path, int access) {
  const int number = open(path, access | O_CLOEXEC);
  if (number < 0 || number > STDERR_FILENO) return number;
  const int higher = fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(number);
  return higher;
}

// Closing any descriptor drops all the POSIX locks that this process has on the file.
bool close_unless_locked(int number) {
  struct flock whole_file {};
  whole_file.l_type = F_WRLCK;
  if (fcntl(number, F_OFD_GETLK, &whole_file) == 0 && whole_file.l_type != F_UNLCK) return false;
  close(number);
  return true;
}

}  // namespace

LockDescriptor::LockDescriptor(const char* path, int access) {
  LockDescriptors& all = lock_descriptors();
  const std::scoped_lock guard(all.mutex);
  // With room made now, nothing throws once the file is open.
  all.in_use.reserve(all.in_use.size() + 1);
  all.idle.reserve(all.idle.size() + all.in_use.size() + 1);
  const auto spare =
      std::ranges::find_if(all.idle, [&](int idle) { return is_open_on(idle, path, access); });
  if (spare == all.idle.end()) {
    number_ = open_above_streams(path, access);
  } else {
    number_ = *spare;
    all.idle.erase(spare);
  }
  if (number_ >= 0) all.in_use.push_back(&number_);
}

LockDescriptor::~LockDescriptor() {
  if (number_ < 0) return;
  LockDescriptors& all = lock_descriptors();
  const std::scoped_lock guard(all.mutex);
  std::erase(all.in_use, &number_);
  all.idle.push_back(number_);
  std::erase_if(all.idle, close_unless_locked);
}

}  // namespace nodeveil
