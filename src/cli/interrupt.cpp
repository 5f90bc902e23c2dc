#include "cli/interrupt.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <cstring>

namespace nodeveil::cli {
namespace {

std::atomic<const char*> last_words{""};

extern "C" void stop(int signal) {
  const char* message = signal == SIGALRM
                            ? "\nnodeveil: stopped at --time-limit, before there was a result\n"
                            : last_words.load();
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, message, std::strlen(message));
  _exit(exit_stopped);
}

void handle_with(void (*handler)(int)) {
  for (const int signal : {SIGINT, SIGTERM, SIGALRM})
    static_cast<void>(std::signal(signal, handler));
}

}  // namespace

void exit_on_interrupt(const char* message) {
  last_words = message;
  handle_with(stop);
}

void exit_after(double seconds) {
  const auto micros = static_cast<long>(std::ceil(std::min(seconds, 1e8) * 1e6));
  const itimerval timer{{}, {micros / 1000000, micros % 1000000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void lift_time_limit() { alarm(0); }

void report_failed_writes() {
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
}

void ignore_interrupts() { handle_with(SIG_IGN); }

}  // namespace nodeveil::cli
