#include "trusted/threads.hpp"

#include <pthread.h>

#include <atomic>
#include <fstream>
#include <sstream>
#include <string>

namespace nodeveil {
namespace {

/// Linux marks such a process, which tells of a fork from before this library was loaded.
bool forked_before_loading() {
  constexpr unsigned long forked_without_exec = 0x40;
  std::string status;
  std::getline(std::ifstream("/proc/self/stat"), status, '\0');
  // The flags are the seventh field after the program's name.
  std::istringstream fields(status.substr(status.rfind(')') + 1));
  std::string skipped;
  for (int field = 0; field < 6; ++field) fields >> skipped;
  unsigned long flags = 0;
  return fields >> flags && (flags & forked_without_exec) != 0;
}

std::atomic<bool> forked_since_loading = false;

__attribute__((constructor)) void watch_for_forks() {
  pthread_atfork(nullptr, nullptr, [] { forked_since_loading = true; });
}

}  // namespace

bool is_forked_child() {
  if (forked_since_loading) return true;
  static const bool earlier = forked_before_loading();
  return earlier;
}

}  // namespace nodeveil
