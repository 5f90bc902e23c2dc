#include "cli/interrupt.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>

namespace nodeveil::cli {
namespace {

std::atomic<const char*> last_words{""};

extern "C" void stop(int /*signal*/) {
  const char* message = last_words.load();
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, message, std::strlen(message));
  _exit(exit_stopped);
}

void handle_with(void (*handler)(int)) {
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, handler));
}

}  // namespace

void exit_on_interrupt(const char* message) {
  last_words = message;
  handle_with(stop);
}

void ignore_interrupts() { handle_with(SIG_IGN); }

}  // namespace nodeveil::cli
