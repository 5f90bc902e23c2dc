#pragma once

namespace nodeveil::cli {

inline constexpr int exit_internal_fault = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_stopped = 3;

/// From now on an interrupt prints `message`, which must stay alive, and exits with no result.
void exit_on_interrupt(const char* message);
/// For when the result is being printed, so that it is never cut short or disowned.
void ignore_interrupts();

}  // namespace nodeveil::cli
