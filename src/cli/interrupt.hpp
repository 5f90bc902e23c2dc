#pragma once

#include <stdexcept>

namespace nodeveil::cli {

inline constexpr int exit_internal_fault = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_stopped = 3;

/// Ends a command that has printed what it had, with `exit_stopped`.
class Unfinished : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// From now on an interrupt prints `message`, which must stay alive, and exits with no result.
void exit_on_interrupt(const char* message);
/// Exits with no result after this long, whatever the command is doing.
void exit_after(double seconds);
void lift_time_limit();

/// Makes a closed pipe or a size limit fail the write, where it would have killed the process.
void report_failed_writes();

/// For when the result is being printed, so that it is never cut short or disowned.
void ignore_interrupts();

}  // namespace nodeveil::cli
